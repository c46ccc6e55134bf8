export type { Api } from './apis/api.dto.js';
export { Apis } from './apis/apis.js';
export { isCustomClaimName } from './clients/claim-fields.js';
export { Clients } from './clients/clients.js';
export {
  type ClaimSource,
  engineMetadataOf,
  type RegisteredClient,
} from './clients/registered-client.js';
export { RegistryModule } from './registry.module.js';

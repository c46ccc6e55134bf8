export { Records } from './engine/records.js';
export { OidcModule } from './oidc.module.js';
export type { StoredAccess } from './tokens/access-tokens.js';
export { type ClaimsHook, type ClaimsRequest, CustomClaims } from './tokens/custom-claims.js';

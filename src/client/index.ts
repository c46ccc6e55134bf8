export { AuthError } from './auth-error.js';
export {
  type AuthClient,
  type CodePurpose,
  type CodeResult,
  createAuthClient,
} from './create-auth-client.js';
export { LOADING } from './store.js';
export type {
  AuthClientOptions,
  AuthState,
  License,
  Role,
  Session,
  SessionEnding,
  SignOutReason,
  Tenant,
  Tier,
  User,
} from './types.js';

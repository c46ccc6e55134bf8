export { AuthError } from './auth-error.js';
export {
  type AuthClient,
  type CodePurpose,
  type CodeResult,
  createAuthClient,
} from './create-auth-client.js';
export { type Enrolled, type FactorProof, needsSecondFactor } from './factors.js';
export { canUsePasskeys } from './passkeys.js';
export { LOADING } from './store.js';
export type {
  AuthClientOptions,
  AuthState,
  Challenge,
  Factors,
  License,
  Role,
  SecondFactor,
  Session,
  SessionEnding,
  SignOutReason,
  Tenant,
  Tier,
  User,
} from './types.js';

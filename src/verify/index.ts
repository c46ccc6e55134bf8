export type { AccessClaims } from './access-claims.js';
export type { Fact, FactKind, FeedEvents } from './feed-format.js';
export { expressAuth, fastifyAuth } from './middleware.js';
export type { VerifierOptions } from './options.js';
export { createVerifier, type Verifier } from './verifier.js';
export { VerifyError, type VerifyErrorCode, type VerifyErrorReason } from './verify.error.js';

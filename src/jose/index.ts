export type {
  Algorithm,
  ContentEncryption,
  KeyManagementAlgorithm,
  SignatureAlgorithm,
} from './algorithms.js';
export type { Claims, JoseHeader, TokenType } from './compact.js';
export { atHash, cHash, encrypt, generateKey, sign } from './create.js';
export { type HandledToken, type HandleOptions, JoseHandler } from './jose-handler.js';
export { JoseError, type JoseErrorCode } from './jose.error.js';
export { type Jwk, type Jwks, type JwksInput, parseJwks, publicJwkOf } from './jwks.js';
export type { CognitoSettings } from './providers/cognito.js';
export type { EntraSettings } from './providers/entra.js';
export type { OidcSettings } from './providers/oidc.js';
export type { TokenKind } from './providers/provider.js';
export * from './token-types.js';
export {
  type Expectations,
  TokenValidator,
  type TokenValidatorOptions,
  type Validation,
  type ValidToken,
} from './token-validator.js';
export * from './type-guards.js';

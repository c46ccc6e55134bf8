export { OidcModule } from './oidc.module.js';
export { type ClaimsHook, type ClaimsRequest, CustomClaims } from './tokens/custom-claims.js';

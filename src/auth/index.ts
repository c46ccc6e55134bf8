export { Auth } from './auth.dto.js';
export { AuthModule } from './auth.module.js';
export { AuthenticationService, type Proof } from './authentication.service.js';
export { COOKIE_NAMES } from './cookies.js';
export type { AccessClaims } from './jwt/access-claims.js';
export { NewPasswordField } from './passwords/password-fields.js';
export { PasswordHasher } from './passwords/password-hasher.js';
export { Registration } from './registration.js';

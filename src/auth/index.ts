export { Auth } from './auth.dto.js';
export { AuthModule } from './auth.module.js';
export { AuthenticationService, type Proof, signInEvent } from './authentication.service.js';
export { COOKIE_NAMES } from './cookies.js';
export { ACCESS_TOKEN_TYPE, type AccessClaims, authTimeOf } from './jwt/access-claims.js';
export { KnownBrowsers } from './limits/known-browsers.js';
export { NewPasswordField, PasswordField } from './passwords/password-fields.js';
export { SignInChoices } from './passwords/password.dto.js';
export { Reauthentication, wrongPassword } from './reauthentication.js';
export { PasswordHasher } from './passwords/password-hasher.js';
export { type Founder, isReachableByMail, isUnproven, Registration } from './registration.js';
export { GuardModule } from './guard/guard.module.js';
export { AddressThrottlerGuard } from './limits/address-throttler.guard.js';
export { Counters, type CountingRule } from './limits/counters.js';
export { PasswordGuesses } from './limits/password-guesses.js';
export { TenantSwitchService } from './tenant-switch.service.js';
export { AuthGuard } from './guard/auth.guard.js';
export { OutsideBearers } from './jwt/outside-bearers.js';
export { OUTSIDE_SCOPE, OWN_CLIENT_ID } from './scopes.js';
export { judge, rotationsAfter } from './jwt/rotation-rules.js';
export { SingleSignOn } from './single-sign-on.js';
export { LogoutService } from './logout.service.js';
export {
  amrWith,
  type FirstProof,
  MfaChallenge,
  MfaRequired,
  SecondFactorGate,
} from './second-factor.js';
export { UnusableHashError } from './passwords/imported/hash-scheme.js';
export { exportHash, importHash } from './passwords/imported/imported-hashes.js';

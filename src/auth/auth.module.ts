import { Module } from '@nestjs/common';
import { JwtService } from '@nestjs/jwt';
import { AuditModule } from '../audit/index.js';
import { MonbanConfig } from '../config/index.js';
import { KeysModule } from '../keys/index.js';
import { SessionsModule } from '../sessions/index.js';
import { TenantsModule } from '../tenants/index.js';
import { UsersModule } from '../users/index.js';
import { AuthMethod } from './auth-method.js';
import { AuthController } from './auth.controller.js';
import { AuthenticationService } from './authentication.service.js';
import { Cookies } from './cookies.js';
import { Csrf } from './csrf.js';
import { GrantDelivery } from './grant-delivery.js';
import { AccessTokens } from './jwt/access-tokens.js';
import { JwksController } from './jwt/jwks.controller.js';
import { JwtMethod } from './jwt/jwt.method.js';
import { JwtStrategy } from './jwt/jwt.strategy.js';
import { OutsideBearers } from './jwt/outside-bearers.js';
import { RefreshRotation } from './jwt/refresh-rotation.js';
import { RefreshTokens } from './jwt/refresh-tokens.js';
import { Counters } from './limits/counters.js';
import { KnownBrowsers } from './limits/known-browsers.js';
import { PasswordGuesses } from './limits/password-guesses.js';
import { LogoutService } from './logout.service.js';
import { PasswordChangeService } from './passwords/password-change.service.js';
import { PasswordHasher } from './passwords/password-hasher.js';
import { PasswordSignInService } from './passwords/password-sign-in.service.js';
import { PasswordController } from './passwords/password.controller.js';
import { Reauthentication } from './reauthentication.js';
import { RefreshService } from './refresh.service.js';
import { Registration } from './registration.js';
import { SecondFactorGate } from './second-factor.js';
import { SessionMethod } from './session/session.method.js';
import { SessionStrategy } from './session/session.strategy.js';
import { SingleSignOn } from './single-sign-on.js';
import { TenantSwitchService } from './tenant-switch.service.js';

/** The one place where `auth.method` is acted on. */
const theSwitch = {
  provide: AuthMethod,
  inject: [MonbanConfig, JwtMethod, SessionMethod],
  useFactory: ({ auth }: MonbanConfig, jwt: JwtMethod, session: SessionMethod): AuthMethod =>
    auth.method === 'jwt' ? jwt : session,
};

@Module({
  imports: [AuditModule, KeysModule, SessionsModule, TenantsModule, UsersModule],
  controllers: [PasswordController, AuthController, JwksController],
  providers: [
    theSwitch,
    OutsideBearers,
    SecondFactorGate,
    ...[JwtMethod, JwtStrategy, JwtService, AccessTokens, RefreshTokens, RefreshRotation],
    ...[SessionMethod, SessionStrategy, Cookies, Csrf, GrantDelivery, SingleSignOn],
    ...[Counters, PasswordGuesses, KnownBrowsers],
    ...[
      PasswordHasher,
      PasswordSignInService,
      PasswordChangeService,
      Reauthentication,
      Registration,
    ],
    ...[AuthenticationService, RefreshService, LogoutService, TenantSwitchService],
  ],
  exports: [
    AuthMethod,
    AuthenticationService,
    Cookies,
    Counters,
    KnownBrowsers,
    LogoutService,
    OutsideBearers,
    PasswordGuesses,
    PasswordHasher,
    Reauthentication,
    Registration,
    SecondFactorGate,
    SingleSignOn,
    TenantSwitchService,
  ],
})
export class AuthModule {}

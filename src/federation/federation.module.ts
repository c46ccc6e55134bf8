import { Module } from '@nestjs/common';
import { AuditModule } from '../audit/index.js';
import { AuthModule } from '../auth/index.js';
import { KeysModule } from '../keys/index.js';
import { SessionsModule } from '../sessions/index.js';
import { SeatsModule, TenantsModule } from '../tenants/index.js';
import { UsersModule } from '../users/index.js';
import { BearerService } from './bearer.service.js';
import { ClaimEffects } from './claim-effects.js';
import { FederationController } from './federation.controller.js';
import { IdentitiesStore } from './identities.store.js';
import { LinkingController } from './linking.controller.js';
import { LinkingService } from './linking.service.js';
import { OutsideAccounts } from './outside-accounts.js';
import { Providers } from './providers.js';
import { PendingRedirects } from './redirect/pending-redirects.js';
import { RedirectService } from './redirect/redirect.service.js';
import { RelyingParty } from './redirect/relying-party.js';
import { SignInService } from './sign-in.service.js';

@Module({
  imports: [
    AuditModule,
    AuthModule,
    KeysModule,
    SeatsModule,
    SessionsModule,
    TenantsModule,
    UsersModule,
  ],
  controllers: [FederationController, LinkingController],
  providers: [
    ...[Providers, IdentitiesStore, ClaimEffects, OutsideAccounts],
    ...[BearerService, SignInService, LinkingService],
    ...[RelyingParty, PendingRedirects, RedirectService],
  ],
})
export class FederationModule {}

import { Module } from '@nestjs/common';
import { JwtService } from '@nestjs/jwt';
import { AuditModule } from '../audit/index.js';
import { AuthModule } from '../auth/index.js';
import { KeysModule } from '../keys/index.js';
import { SessionsModule } from '../sessions/index.js';
import { TenantsModule } from '../tenants/index.js';
import { UsersModule } from '../users/index.js';
import { RequestReader } from './authorization/authorization-request.js';
import { AuthorizationSettings } from './authorization/authorization-settings.js';
import { Codes } from './authorization/codes.js';
import { InteractionController } from './authorization/interaction.controller.js';
import { InteractionService } from './authorization/interaction.service.js';
import { Requirements } from './authorization/requirements.js';
import { Terms } from './authorization/terms.js';
import { EngineSetup } from './engine/engine-setup.js';
import { Engine } from './engine/engine.js';
import { Overrides } from './engine/overrides.js';
import { ProtocolService } from './engine/protocol.service.js';
import { Records } from './engine/records.js';
import { Replies } from './engine/replies.js';
import { Storage } from './engine/storage.js';
import { Consents } from './grants/consents.js';
import { GrantEndingService } from './grants/grant-ending.service.js';
import { Grants } from './grants/grants.js';
import { MyGrantsController } from './grants/my-grants.controller.js';
import { BackChannel } from './logout/back-channel.js';
import { EndSessionController } from './logout/end-session.controller.js';
import { EndSessionService } from './logout/end-session.service.js';
import { Notices } from './notices/index.js';
import { ProtocolController } from './protocol.controller.js';
import { RegistryModule } from './registry/index.js';
import { AccessTokens } from './tokens/access-tokens.js';
import { Claims } from './tokens/claims.js';
import { CustomClaims } from './tokens/custom-claims.js';
import { GrantFamilies } from './tokens/grant-families.js';
import { PresentedTokens } from './tokens/presented-tokens.js';
import { RefreshTokens } from './tokens/refresh-tokens.js';
import { TokenGrants } from './tokens/token-grants.js';

@Module({
  imports: [
    ...[AuditModule, AuthModule, KeysModule, RegistryModule],
    ...[SessionsModule, TenantsModule, UsersModule],
  ],
  controllers: [
    ProtocolController,
    InteractionController,
    EndSessionController,
    MyGrantsController,
  ],
  providers: [
    ...[Engine, EngineSetup, Overrides, Storage, Records, ProtocolService, Replies, Notices],
    ...[Terms, RequestReader, Requirements, AuthorizationSettings, InteractionService, Codes],
    ...[Grants, Consents, GrantEndingService],
    ...[TokenGrants, AccessTokens, RefreshTokens, PresentedTokens, GrantFamilies],
    ...[Claims, CustomClaims, JwtService],
    ...[EndSessionService, BackChannel],
  ],
  exports: [CustomClaims, Records],
})
export class OidcModule {}

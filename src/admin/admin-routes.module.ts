import { Module } from '@nestjs/common';
import { AuditModule, AuditRecordsModule } from '../audit/index.js';
import { AuthModule } from '../auth/index.js';
import { ContextModule } from '../context/index.js';
import { KeysModule } from '../keys/index.js';
import { MailModule } from '../mail/index.js';
import { MfaModule } from '../mfa/index.js';
import { OtpModule } from '../otp/index.js';
import { SessionsModule } from '../sessions/index.js';
import { SeatsModule, TenantsModule } from '../tenants/index.js';
import { UsersModule } from '../users/index.js';
import { AdminAudit } from './admin-audit.js';
import { AdminModule } from './admin.module.js';
import { AuditAdminController } from './audit/audit-admin.controller.js';
import { AuditAdminService } from './audit/audit-admin.service.js';
import { SignInStatsService } from './audit/sign-in-stats.service.js';
import { AcceptanceController } from './invitations/acceptance.controller.js';
import { AcceptanceService } from './invitations/acceptance.service.js';
import { InvitationAdminController } from './invitations/invitation-admin.controller.js';
import { InvitationAdminService } from './invitations/invitation-admin.service.js';
import { InvitationCaps } from './invitations/invitation-caps.js';
import { LicenseAdminController } from './licenses/license-admin.controller.js';
import { LicenseAdminService } from './licenses/license-admin.service.js';
import { MemberAdminController } from './members/member-admin.controller.js';
import { MemberAdminService } from './members/member-admin.service.js';
import { Reach } from './reach.js';
import { TenantAdminController } from './tenants/tenant-admin.controller.js';
import { TenantAdminService } from './tenants/tenant-admin.service.js';
import { FactorAdminController } from './users/factor-admin.controller.js';
import { UserAdminController } from './users/user-admin.controller.js';
import { UserAdminService } from './users/user-admin.service.js';
import { UserCreationService } from './users/user-creation.service.js';
import { UserDeletionService } from './users/user-deletion.service.js';
import { UserEditingService } from './users/user-editing.service.js';

@Module({
  imports: [
    ...[AdminModule, OtpModule, MfaModule, AuthModule, SessionsModule, SeatsModule, TenantsModule],
    ...[UsersModule, ContextModule, AuditModule, AuditRecordsModule, MailModule, KeysModule],
  ],
  controllers: [
    UserAdminController,
    FactorAdminController,
    TenantAdminController,
    MemberAdminController,
    InvitationAdminController,
    AcceptanceController,
    LicenseAdminController,
    AuditAdminController,
  ],
  providers: [
    ...[Reach, AdminAudit],
    ...[UserAdminService, UserCreationService, UserEditingService, UserDeletionService],
    ...[TenantAdminService, MemberAdminService, LicenseAdminService],
    ...[InvitationAdminService, InvitationCaps, AcceptanceService],
    ...[AuditAdminService, SignInStatsService],
  ],
})
export class AdminRoutesModule {}

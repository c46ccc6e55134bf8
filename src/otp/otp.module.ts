import { Module } from '@nestjs/common';
import { AuditModule, AuditRecordsModule } from '../audit/index.js';
import { AuthModule } from '../auth/index.js';
import { KeysModule } from '../keys/index.js';
import { MailModule } from '../mail/index.js';
import { SessionsModule } from '../sessions/index.js';
import { TenantsModule } from '../tenants/index.js';
import { UsersModule } from '../users/index.js';
import { AddressChangeRequestService } from './address/address-change-request.service.js';
import { AddressChangeService } from './address/address-change.service.js';
import { AddressClaims } from './address/address-claims.js';
import { AddressProofs } from './address/address-proofs.js';
import { AddressController } from './address/address.controller.js';
import { AccountCodes } from './challenges/account-codes.js';
import { ChallengesStore } from './challenges/challenges.store.js';
import { CodeLimits } from './challenges/code-limits.js';
import { CodeMailer } from './challenges/code-mailer.js';
import { Mailboxes } from './challenges/mailboxes.js';
import { Redemption } from './challenges/redemption.js';
import { CodeRequestService } from './codes/code-request.service.js';
import { CodesController } from './codes/codes.controller.js';
import { VerificationService } from './codes/verification.service.js';
import { PasswordResetService } from './recovery/password-reset.service.js';
import { RecoveryController } from './recovery/recovery.controller.js';
import { SetupLinks } from './recovery/setup-links.js';
import { RivalSignups } from './signup/rival-signups.js';
import { SignupController } from './signup/signup.controller.js';
import { SignupService } from './signup/signup.service.js';
import { VerifiedSignup } from './signup/verified-signup.js';

@Module({
  imports: [
    ...[AuthModule, SessionsModule, TenantsModule, UsersModule],
    ...[AuditModule, AuditRecordsModule, KeysModule, MailModule],
  ],
  controllers: [SignupController, CodesController, RecoveryController, AddressController],
  providers: [
    ...[ChallengesStore, CodeLimits, CodeMailer, Mailboxes, Redemption, AccountCodes],
    ...[CodeRequestService, VerificationService, PasswordResetService, SetupLinks],
    ...[AddressClaims, AddressProofs, AddressChangeRequestService, AddressChangeService],
    ...[SignupService, VerifiedSignup, RivalSignups],
  ],
  exports: [SetupLinks, AddressClaims, AccountCodes],
})
export class OtpModule {}

import { Module } from '@nestjs/common';
import { AuditModule } from '../audit/index.js';
import { KeysModule } from '../keys/index.js';
import { MailModule } from '../mail/index.js';
import { SessionsModule } from '../sessions/index.js';
import { UsersModule } from '../users/index.js';
import { AddressClaims } from './address/address-claims.js';
import { ChallengesStore } from './challenges/challenges.store.js';
import { SetupLinks } from './recovery/setup-links.js';

@Module({
  imports: [AuditModule, KeysModule, MailModule, SessionsModule, UsersModule],
  providers: [ChallengesStore, SetupLinks, AddressClaims],
  exports: [SetupLinks, AddressClaims],
})
export class OtpModule {}

import { Module } from '@nestjs/common';
import { AuditModule } from '../../audit/index.js';
import { MailModule } from '../../mail/index.js';
import { TenantsModule } from '../tenants.module.js';
import { Invitations } from './invitations.js';
import { Seats } from './seats.js';

@Module({
  imports: [AuditModule, MailModule, TenantsModule],
  providers: [Invitations, Seats],
  exports: [Invitations, Seats],
})
export class SeatsModule {}

import { Module } from '@nestjs/common';
import { AuditModule } from '../audit/index.js';
import { TenantsModule } from '../tenants/index.js';
import { UsersModule } from '../users/index.js';
import { MySessionsController } from './my-sessions.controller.js';
import { RefreshFamilies } from './refresh-families.js';
import { SessionActivity } from './session-activity.js';
import { SessionLookup } from './session-lookup.js';
import { SessionsService } from './sessions.service.js';
import { SignOutService } from './sign-out.service.js';

const services = [SessionsService, SessionLookup, SessionActivity, RefreshFamilies, SignOutService];

@Module({
  imports: [AuditModule, TenantsModule, UsersModule],
  controllers: [MySessionsController],
  providers: services,
  exports: services,
})
export class SessionsModule {}

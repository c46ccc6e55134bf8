import { Module } from '@nestjs/common';
import { AuthModule } from '../auth/index.js';
import { ContextModule } from '../context/index.js';
import { SessionsModule } from '../sessions/index.js';
import { TenantsModule } from '../tenants/index.js';
import { UsersModule } from '../users/index.js';
import { SystemAdmins } from './system-admins.js';
import { UserAdminController } from './users/user-admin.controller.js';
import { UserAdminService } from './users/user-admin.service.js';

@Module({
  imports: [AuthModule, ContextModule, SessionsModule, TenantsModule, UsersModule],
  controllers: [UserAdminController],
  providers: [SystemAdmins, UserAdminService],
  exports: [SystemAdmins],
})
export class AdminModule {}

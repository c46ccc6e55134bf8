import { Module } from '@nestjs/common';
import { AuthModule } from '../auth/index.js';
import { UsersModule } from '../users/index.js';
import { SystemAdmins } from './system-admins.js';

/** What the start and the command line need. The routes are in `AdminRoutesModule`. */
@Module({
  imports: [AuthModule, UsersModule],
  providers: [SystemAdmins],
  exports: [SystemAdmins],
})
export class AdminModule {}

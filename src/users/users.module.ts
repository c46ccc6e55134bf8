import { Module } from '@nestjs/common';
import { AuditModule } from '../audit/index.js';
import { ContextModule } from '../context/index.js';
import { ProfileEditingController } from './profile-editing.controller.js';
import { ProfileEditingService } from './profile-editing.service.js';
import { ProfileController } from './profile.controller.js';
import { UserDirectory } from './user-directory.js';
import { UsersService } from './users.service.js';

@Module({
  imports: [AuditModule, ContextModule],
  controllers: [ProfileController, ProfileEditingController],
  providers: [UsersService, UserDirectory, ProfileEditingService],
  exports: [UsersService, UserDirectory],
})
export class UsersModule {}

import { Module } from '@nestjs/common';
import { AuditModule } from '../../audit/index.js';
import { KeysModule } from '../../keys/index.js';
import { KeyAdminController } from './key-admin.controller.js';
import { KeyAdminService } from './key-admin.service.js';

@Module({
  imports: [AuditModule, KeysModule],
  controllers: [KeyAdminController],
  providers: [KeyAdminService],
})
export class KeyAdminModule {}

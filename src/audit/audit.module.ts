import { Module } from '@nestjs/common';
import { KeysModule } from '../keys/index.js';
import { AuthAuditLogger } from './auth-audit-logger.js';

@Module({
  imports: [KeysModule],
  providers: [AuthAuditLogger],
  exports: [AuthAuditLogger],
})
export class AuditModule {}

import { Module } from '@nestjs/common';
import { KeysModule } from '../keys/index.js';
import { AuthAuditLogger } from './auth-audit-logger.js';
import { MonbanEvents } from './monban-events.js';

@Module({
  imports: [KeysModule],
  providers: [AuthAuditLogger, MonbanEvents],
  exports: [AuthAuditLogger, MonbanEvents],
})
export class AuditModule {}

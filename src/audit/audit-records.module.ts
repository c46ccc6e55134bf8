import { Module } from '@nestjs/common';
import { KeysModule } from '../keys/index.js';
import { AuditErasure } from './audit-erasure.js';
import { AuditSearch } from './audit-search.js';
import { ChainStore } from './proof/chain.store.js';

/** Reads and erases what was recorded. Unlike `AuditModule`, it is not offered to a host app. */
@Module({
  imports: [KeysModule],
  providers: [AuditErasure, AuditSearch, ChainStore],
  exports: [AuditErasure, AuditSearch],
})
export class AuditRecordsModule {}

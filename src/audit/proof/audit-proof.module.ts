import { Module } from '@nestjs/common';
import { KeysModule } from '../../keys/index.js';
import { AuditRetention } from './audit-retention.js';
import { AuditSealer } from './audit-sealer.js';
import { ChainStore } from './chain.store.js';
import { SealWriter } from './seal-writer.js';

/** A server's background work on the audit log. What a command records, the servers seal. */
@Module({
  imports: [KeysModule],
  providers: [ChainStore, SealWriter, AuditSealer, AuditRetention],
})
export class AuditProofModule {}

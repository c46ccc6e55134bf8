import { Injectable } from '@nestjs/common';
import { AuthAuditLogger } from '../../audit/index.js';
import { MonbanConfig } from '../../config/index.js';
import type { ExecutionContext } from '../../context/index.js';
import { Database, Housekeeping, type Transaction } from '../../database/index.js';
import { MonbanError } from '../../http/index.js';
import { type KeyDescription, KeyRotation, SigningKeysStore } from '../../keys/index.js';

/** Rotates keys for a route, a command and the schedule, so it is a singleton and takes its actor. */
@Injectable()
export class KeyAdminService {
  constructor(
    private readonly config: MonbanConfig,
    private readonly db: Database,
    private readonly store: SigningKeysStore,
    private readonly rotation: KeyRotation,
    private readonly audit: AuthAuditLogger,
    housekeeping: Housekeeping,
  ) {
    housekeeping.add('rotate keys', (tx) => this.rotateIfDue(tx));
  }

  list(): Promise<KeyDescription[]> {
    return this.store.describe(this.db);
  }

  /** @param actor none for the command. */
  async rotate(actor?: ExecutionContext): Promise<KeyDescription[]> {
    if (this.config.auth.jwt.keyFile) throw new MonbanError('key_file_in_use');
    await this.db.transaction((tx) => this.rotateFor(tx, actor ? 'route' : 'command', actor));
    return this.list();
  }

  withdraw(kid: string, actor: ExecutionContext): Promise<void> {
    return this.db.transaction(async (tx) => {
      const was = await this.rotation.withdraw(tx, kid);
      if (!was) throw new MonbanError('not_found');
      if (was === 'withdrawn') return;
      const event = {
        type: 'key_withdrawn',
        actorId: actor.getCurrentUserId(),
        details: { kid, was },
      };
      await this.audit.record(event, actor.source, tx);
    });
  }

  private async rotateIfDue(tx: Transaction): Promise<void> {
    const { rotateEvery } = this.config.auth.jwt;
    await this.store.lockAll(tx);
    await this.store.eraseExpiredSecrets(tx);
    if (rotateEvery > 0 && (await this.store.hasSignedFor(tx, rotateEvery)))
      await this.rotateFor(tx, 'schedule');
  }

  private async rotateFor(
    tx: Transaction,
    reason: string,
    actor?: ExecutionContext,
  ): Promise<void> {
    const details = { retired: await this.rotation.rotate(tx) };
    const event = { type: 'key_rotated', actorId: actor?.getCurrentUserId(), reason, details };
    await this.audit.record(event, actor?.source, tx);
  }
}

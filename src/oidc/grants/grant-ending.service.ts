import { Injectable } from '@nestjs/common';
import { AuthAuditLogger } from '../../audit/index.js';
import { ownEvent, type Principal } from '../../context/index.js';
import { Database, sql, type Transaction } from '../../database/index.js';
import { MonbanError, type RequestSource } from '../../http/index.js';
import { type SessionsEnding, SessionsService } from '../../sessions/index.js';
import { UsersService } from '../../users/index.js';
import { BackChannel } from '../logout/back-channel.js';
import { Consents } from './consents.js';
import { Grants } from './grants.js';

/** Ends grants from the user's side: by withdrawal, and along with their sessions. */
@Injectable()
export class GrantEndingService {
  constructor(
    private readonly db: Database,
    private readonly users: UsersService,
    private readonly grants: Grants,
    private readonly consents: Consents,
    private readonly backChannel: BackChannel,
    private readonly audit: AuthAuditLogger,
    sessions: SessionsService,
  ) {
    sessions.onEnd((tx, ending) => this.followSessions(tx, ending));
  }

  withdraw(actor: Principal, clientId: string, source?: RequestSource): Promise<void> {
    const { userId } = actor.user;
    return this.db.transaction(async (tx) => {
      await this.users.lock(tx, userId);
      if (!(await this.consents.withdraw(tx, userId, clientId))) throw new MonbanError('not_found');
      await this.grants.end(tx, sql`g.user_id = ${userId} AND g.client_id = ${clientId}`);
      await this.backChannel.announce(tx, { userId, clientId });
      const event = { ...ownEvent(actor), type: 'consent_withdrawn', details: { clientId } };
      await this.audit.record(event, source, tx);
    });
  }

  /** `offline_access` is meant to outlast a logout, but not a session that was lost or stolen. */
  private async followSessions(tx: Transaction, ending: SessionsEnding): Promise<void> {
    const { which, isLeaving, sessionIds } = ending;
    const { userId, sessionId = null, tenantId = null, except = null } = which;
    await this.backChannel.announce(tx, { userId, sessionIds });
    if (isLeaving) return;

    await this.grants.end(
      tx,
      sql`g.user_id = ${userId} AND g.session_id IS DISTINCT FROM ${except}
        AND (${sessionId}::uuid IS NULL OR g.session_id = ANY(${sessionIds}))
        AND (${tenantId}::uuid IS NULL OR g.tenant_id = ${tenantId})`,
    );
    if (!sessionId && !tenantId) await this.consents.withdrawUnused(tx, userId);
  }
}

import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { Database, Housekeeping, Repeater, sql, type Transaction } from '../../database/index.js';
import { Log } from '../../log/index.js';
import { Engine } from '../engine/engine.js';
import type { VisitEntity } from './visit.entity.js';

type Due = Omit<VisitEntity, 'dueAt'>;

/** The method is the engine's own, but is missing from its typings. */
interface Notifiable {
  backchannelLogout(sub: string, sid: string): Promise<void>;
}

/** Another instance's queue, after a crash, is found within this time. */
const POLL_MS = 5000;
/** Waits of 5, 10, 20 … seconds: about six hours in all. */
const FIRST_WAIT_SECONDS = 5;
const ATTEMPTS = 13;
const AT_ONCE = 20;

/** OpenID Connect Back-Channel Logout. Word is queued with the logout, and sent after the commit. */
@Injectable()
export class BackChannel implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly repeater: Repeater;

  constructor(
    private readonly db: Database,
    private readonly engine: Engine,
    private readonly log: Log,
    housekeeping: Housekeeping,
  ) {
    this.repeater = new Repeater(
      POLL_MS,
      () => this.sendDue(),
      (err) => log.debug('Logout tokens could not be read', { err }),
    );
    housekeeping.purge(
      'oidc_visits',
      sql`due_at IS NULL AND NOT EXISTS (SELECT FROM monban.sessions s WHERE s.id = session_id)`,
    );
  }

  /** Only a client with a `backchannel_logout_uri` is noted. */
  async noteVisit(tx: Transaction, sessionId: string, clientId: string): Promise<void> {
    await tx.run(sql`
      INSERT INTO monban.oidc_visits (session_id, client_id, user_id)
      SELECT s.id, c.client_id, s.user_id FROM monban.sessions s, monban.oidc_clients c
      WHERE s.id = ${sessionId} AND c.client_id = ${clientId}
        AND c.metadata->>'backchannel_logout_uri' IS NOT NULL
      ON CONFLICT (session_id, client_id) DO UPDATE SET due_at = NULL, attempts = 0`);
  }

  /** Queues word to a user's clients: those of the given sessions, or the given client. */
  async announce(
    tx: Transaction,
    { userId, sessionIds, clientId }: { userId: string; sessionIds?: string[]; clientId?: string },
  ): Promise<void> {
    const queued = await tx.run(sql`
      UPDATE monban.oidc_visits SET due_at = now()
      WHERE user_id = ${userId} AND due_at IS NULL
        AND (session_id = ANY(${sessionIds}) OR client_id = ${clientId})`);
    if (queued > 0) tx.afterCommit(() => this.repeater.runIn(0));
  }

  onApplicationBootstrap(): void {
    this.repeater.runIn(POLL_MS);
  }

  onModuleDestroy(): Promise<void> {
    return this.repeater.stop();
  }

  /** Taking a row sets its next attempt, so no connection is held while a client answers. */
  private async sendDue(): Promise<void> {
    const due = await this.db.rows<Due>(sql`
      UPDATE monban.oidc_visits SET attempts = attempts + 1,
        due_at = now() + make_interval(secs => ${FIRST_WAIT_SECONDS} * 2 ^ attempts)
      WHERE (session_id, client_id) IN (
        SELECT session_id, client_id FROM monban.oidc_visits WHERE due_at <= now()
        ORDER BY due_at LIMIT ${AT_ONCE} FOR UPDATE SKIP LOCKED)
      RETURNING session_id AS "sessionId", client_id AS "clientId", user_id AS "userId", attempts`);
    await Promise.all(due.map((visit) => this.send(visit)));
    if (due.length === AT_ONCE) this.repeater.runIn(0);
  }

  private async send({ sessionId, clientId, userId, attempts }: Due): Promise<void> {
    try {
      const client = await (await this.engine.provider()).Client.find(clientId);
      if (client?.backchannelLogoutUri) {
        await (client as typeof client & Notifiable).backchannelLogout(userId, sessionId);
      }
    } catch (error) {
      const reason = error instanceof Error ? error.message : undefined;
      this.log.warn('A client was not told of a logout', { clientId, attempts, reason });
      if (attempts < ATTEMPTS) return;
    }
    await this.db.run(sql`
      DELETE FROM monban.oidc_visits
      WHERE session_id = ${sessionId} AND client_id = ${clientId} AND attempts = ${attempts}`);
  }
}

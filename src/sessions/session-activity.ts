import { Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { MonbanConfig } from '../config/index.js';
import { Batcher, Database, sql } from '../database/index.js';
import { Log } from '../log/index.js';
import type { SessionState } from './session-lookup.js';
import { lockedSessions, markSeen } from './session.sql.js';

interface Use {
  sessionId: string;
  refreshCounter: number;
}

/** A session in use is written to at most this often, or ten times in its idle time if that is sooner. */
const WRITE_EVERY_SECONDS = 300;

/** Records that sessions are in use, off the request's path. */
@Injectable()
export class SessionActivity implements OnApplicationShutdown {
  private readonly writes = new Batcher<Use, never>((uses) => this.write(uses));
  private readonly pending = new Map<string, Promise<unknown>>();
  private readonly writeAfter: number;

  constructor(
    private readonly config: MonbanConfig,
    private readonly db: Database,
    private readonly log: Log,
  ) {
    this.writeAfter = Math.min(WRITE_EVERY_SECONDS, config.auth.session.idleTtl / 10);
  }

  /** @param refreshCounter the rotation that issued the access token, which is thus delivered. */
  note({ principal, idleFor, deliveredCounter }: SessionState, refreshCounter = 0): void {
    if (idleFor < this.writeAfter && refreshCounter <= deliveredCounter) return;
    const sessionId = principal.session.id;
    const key = `${sessionId}/${refreshCounter}`;
    if (this.pending.has(key)) return;
    const written = this.writes.call({ sessionId, refreshCounter });
    this.pending.set(
      key,
      written.finally(() => this.pending.delete(key)),
    );
  }

  /** The state as a write that restarted its idle time has left it, without reading it again. */
  renewed(state: SessionState): SessionState {
    const { principal, now } = state;
    const idleEnd = (now + this.config.auth.session.idleTtl) * 1000;
    const idleExpiresAt = new Date(
      Math.min(idleEnd, Date.parse(principal.session.expiresAt)),
    ).toISOString();
    return {
      ...state,
      principal: { ...principal, session: { ...principal.session, idleExpiresAt } },
    };
  }

  async onApplicationShutdown(): Promise<void> {
    await Promise.all(this.pending.values());
  }

  /** A failure is only logged: the session's next request notes it again. */
  private async write(uses: Use[]): Promise<never[]> {
    const ids = uses.map(({ sessionId }) => sessionId);
    const counters = uses.map(({ refreshCounter }) => refreshCounter);
    await this.db
      .run(
        sql`
          UPDATE monban.sessions s
          SET ${markSeen(this.config.auth.session.idleTtl)},
            delivered_counter = greatest(s.delivered_counter, used.counter)
          FROM (
            SELECT id, max(counter) AS counter
            FROM unnest(${ids}::uuid[], ${counters}::integer[]) AS uses(id, counter) GROUP BY id
          ) used
          WHERE s.id = used.id AND s.id IN ${lockedSessions(sql`s.id = ANY(${ids})`)}`,
      )
      .catch((err: unknown) => this.log.warn('Session activity was not recorded', { err }));
    return [];
  }
}

import { Injectable } from '@nestjs/common';
import type { Principal } from '../context/index.js';
import { Batcher, Database, type Queryable } from '../database/index.js';
import { Plans } from '../tenants/index.js';
import { type SessionRow, type SessionRows, sessionRows } from './session-lookup.sql.js';
import type { EndReason } from './session.entity.js';
import { principalOf } from './standing.js';

/** A session and all that hangs on it, at one moment. */
export interface SessionState {
  principal: Principal;
  /** `null` while the session stands. */
  endReason: EndReason | null;
  cookieHash: string | null;
  deliveredCounter: number;
  reissuedCounter: number;
  /** Seconds since its use was last recorded. */
  idleFor: number;
  /** The database's clock, in epoch seconds. */
  now: number;
  keysStamp: string;
}

interface Question {
  sessionId: string;
  /** The tenant to act in, `null` for none. The session's own if left out. */
  tenantId?: string | null;
}

const NO_TENANT = '00000000-0000-0000-0000-000000000000';

/**
 * The one query behind every request: session, user, membership, tenant and licences. Nothing is
 * cached, which is why a revocation holds at the very next request on any instance.
 */
@Injectable()
export class SessionLookup {
  private readonly shared = new Batcher((batch: Question[]) => this.ask(this.db, batch));

  constructor(
    private readonly db: Database,
    private readonly plans: Plans,
  ) {}

  find(question: Question): Promise<SessionState | undefined> {
    return this.shared.call(question);
  }

  /** Sees the transaction's own writes. */
  async findIn(db: Queryable, question: Question): Promise<SessionState | undefined> {
    return (await this.ask(db, [question]))[0];
  }

  private async ask(db: Queryable, questions: Question[]): Promise<(SessionState | undefined)[]> {
    const statement = sessionRows(
      questions.map(({ sessionId }) => sessionId),
      questions.map(({ tenantId }) => (tenantId === null ? NO_TENANT : tenantId)),
    );
    const states = new Array<SessionState | undefined>(questions.length);
    const { rows, now, keysStamp } = await db.one<SessionRows>(statement, {
      prepareAs: 'find_sessions',
    });
    for (const row of rows ?? []) {
      const { endReason, cookieHash, deliveredCounter, reissuedCounter, idleFor } = row;
      const principal = this.principalOf(row);
      states[row.position - 1] = {
        principal,
        endReason,
        cookieHash,
        deliveredCounter,
        reissuedCounter,
        idleFor,
        now,
        keysStamp,
      };
    }
    return states;
  }

  private principalOf(row: SessionRow): Principal {
    const { sessionId: id, amr, openedAt: createdAt, idleExpiresAt, expiresAt } = row;
    return principalOf(
      row,
      this.plans,
      { id, amr, createdAt, idleExpiresAt, expiresAt },
      row.scope,
    );
  }
}

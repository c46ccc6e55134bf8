import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import type { Principal } from '../context/index.js';
import { Batcher, Database, type Queryable } from '../database/index.js';
import { Plans } from '../tenants/index.js';
import {
  type Check,
  type Found,
  type Moment,
  type Question,
  type SessionRow,
  sessionRows,
  sessionVersions,
} from './session-lookup.sql.js';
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

type Answer<Value> = [value: Value | undefined, moment: Moment];

/** A session that has dropped out is simply read whole again. */
const REMEMBERED_ROWS = 10_000;

/**
 * The one query behind every request: session, user, membership, tenant and licences. The database
 * is asked every time, which is why a revocation holds at the very next request on any instance.
 */
@Injectable()
export class SessionLookup {
  private readonly reads = new Batcher((batch: Question[]) => this.read(this.db, batch));
  private readonly checks = new Batcher((batch: Check[]) => this.versionsOf(batch));
  private readonly remembered = new LRUCache<string, [Question['tenantId'], SessionRow]>({
    max: REMEMBERED_ROWS,
  });

  constructor(
    private readonly db: Database,
    private readonly plans: Plans,
  ) {}

  async find(question: Question): Promise<SessionState | undefined> {
    return this.stateOf(await this.reads.call(question));
  }

  /**
   * The same answer as {@link find}, for the guard. Like a conditional GET, it uses the row that it
   * read last if the database says, after this call began, that nothing in it has changed.
   */
  async findAgain(question: Question): Promise<SessionState | undefined> {
    const [tenantId, known] = this.remembered.get(question.sessionId) ?? [];
    if (known?.places && tenantId === question.tenantId) {
      const { sessionId, places } = known;
      const [version, moment] = await this.checks.call({ sessionId, tenantId, places });
      if (version === known.version) return this.stateOf([known, moment]);
    }
    const [row, moment] = await this.reads.call(question);
    if (row) this.remembered.set(row.sessionId, [question.tenantId, row]);
    return this.stateOf([row, moment]);
  }

  /** Sees the transaction's own writes. */
  async findIn(db: Queryable, question: Question): Promise<SessionState | undefined> {
    const [answer] = await this.read(db, [question]);
    return answer && this.stateOf(answer);
  }

  private async read(db: Queryable, questions: Question[]): Promise<Answer<SessionRow>[]> {
    const options = { prepareAs: 'find_sessions' };
    const found = await db.one<Found<SessionRow>>(sessionRows(questions), options);
    const rows = new Map(found.rows?.map((row) => [row.position - 1, row]));
    return questions.map((_, index) => [rows.get(index), found]);
  }

  private async versionsOf(checks: Check[]): Promise<Answer<string | null>[]> {
    const options = { prepareAs: 'check_sessions' };
    const found = await this.db.one<Found<string | null>>(sessionVersions(checks), options);
    return checks.map((_, index) => [found.rows?.[index], found]);
  }

  private stateOf([row, { now, keysStamp }]: Answer<SessionRow>): SessionState | undefined {
    if (!row) return undefined;
    const { sessionId: id, openedAt: createdAt, idleExpiresAt, expiresAt } = row;
    const session = { id, amr: [...row.amr], createdAt, idleExpiresAt, expiresAt };
    return {
      principal: principalOf(row, this.plans, session, row.scope),
      endReason: row.endReason,
      cookieHash: row.cookieHash,
      deliveredCounter: row.deliveredCounter,
      reissuedCounter: row.reissuedCounter,
      idleFor: now - row.seenAt,
      now,
      keysStamp,
    };
  }
}

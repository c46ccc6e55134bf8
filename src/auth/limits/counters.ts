import { Injectable } from '@nestjs/common';
import type { ThrottlerStorage } from '@nestjs/throttler';
import {
  Database,
  epochSeconds,
  Housekeeping,
  type Queryable,
  secondsFromNow,
  sql,
} from '../../database/index.js';

export interface Count {
  key: string;
  hits: number;
  secondsLeft: number;
}

export interface CountingRule {
  limit: number;
  /** Seconds from the first hit until the count starts again. */
  window: number;
  /** If given, the hit that reaches `limit` starts a block of this many seconds. */
  block?: number;
}

const COUNT = sql`key, hits, ${epochSeconds('expires_at - now()')} AS "secondsLeft"`;

/** The storage for `@nestjs/throttler`: in PostgreSQL, so every instance counts together. */
@Injectable()
export class Counters implements ThrottlerStorage {
  constructor(
    private readonly db: Database,
    housekeeping: Housekeeping,
  ) {
    housekeeping.purge('counters', sql`expires_at <= now()`);
  }

  async increment(key: string, windowMs: number, limit: number, blockMs: number) {
    const rule = { limit, window: windowMs / 1000, block: blockMs / 1000 };
    const { hits, secondsLeft } = await this.hit(this.db, key, rule);
    const wait = Math.ceil(secondsLeft);
    return {
      totalHits: hits,
      timeToExpire: wait,
      isBlocked: hits > limit,
      timeToBlockExpire: wait,
    };
  }

  /** One statement, so parallel hits are all counted. */
  hit(db: Queryable, key: string, { limit, window, block }: CountingRule): Promise<Count> {
    const blockEnd = block === undefined ? sql`c.expires_at` : secondsFromNow(block);
    return db.one(sql`
      INSERT INTO monban.counters AS c (key, hits, expires_at)
      VALUES (${key}, 1, ${secondsFromNow(limit > 1 ? window : (block ?? window))})
      ON CONFLICT (key) DO UPDATE SET
        hits = CASE WHEN c.expires_at <= now() THEN 1 ELSE c.hits + 1 END,
        expires_at = CASE
          WHEN c.expires_at <= now() THEN excluded.expires_at
          WHEN c.hits + 1 = ${limit} THEN ${blockEnd}
          ELSE c.expires_at END
      RETURNING ${COUNT}`);
  }

  /** Reads without counting. */
  peek(keys: string[], db: Queryable = this.db): Promise<Count[]> {
    return db.rows(
      sql`SELECT ${COUNT} FROM monban.counters WHERE key = ANY(${keys}) AND expires_at > now()`,
    );
  }

  async resetAll(db: Queryable, keyPrefix: string): Promise<void> {
    await db.run(sql`DELETE FROM monban.counters WHERE starts_with(key, ${keyPrefix})`);
  }

  /** Leaves a counter that has reached `limit` in the meantime. */
  async resetBelow(key: string, limit: number): Promise<void> {
    await this.db.run(sql`DELETE FROM monban.counters WHERE key = ${key} AND hits < ${limit}`);
  }
}

import { Injectable } from '@nestjs/common';
import { MonbanConfig } from '../config/index.js';
import {
  allOf,
  Database,
  epochSeconds,
  Housekeeping,
  secondsFromNow,
  type Sql,
  sql,
} from '../database/index.js';
import { KEYS_STAMP } from '../keys/index.js';
import type { Fact } from '../verify/index.js';
import { CURRENT_CURSOR, isUnseenAt } from './cursor.js';
import { standingPasses } from './feed-access.js';

/** Tokens are still issued until a fact's transaction commits, and clocks differ. */
const MARGIN_SECONDS = 60;

/** About 150 KB. */
export const PAGE_SIZE = 1000;

/** Where the database stands. */
export interface Head {
  cursor: string;
  /** Facts from before this time concern no living token. */
  horizon: number;
  keysStamp: string;
  /** Those of the given passes that still open the feed. */
  passes: string[];
}

@Injectable()
export class Revocations {
  private readonly horizon: Sql;

  constructor(
    private readonly db: Database,
    config: MonbanConfig,
    housekeeping: Housekeeping,
  ) {
    this.horizon = secondsFromNow(-config.auth.jwt.maxAge - MARGIN_SECONDS);
    housekeeping.purge('revocations', sql`at < ${this.horizon}`);
  }

  head(passes: string[]): Promise<Head> {
    return this.db.one(sql`
      SELECT ${CURRENT_CURSOR} AS cursor, date_part('epoch', ${this.horizon}) AS horizon,
        ${KEYS_STAMP} AS "keysStamp", ${standingPasses(passes)} AS passes`);
  }

  /**
   * What the holder of a cursor has not seen, or everything. It is paged by subject, so a fact that
   * is replaced meanwhile keeps its place.
   */
  page(cursor?: string, after?: Fact): Promise<Fact[]> {
    const wanted = allOf(
      sql`at >= ${this.horizon}`,
      cursor && isUnseenAt(cursor),
      after && sql`(kind, subject) > (${after.kind}, ${after.subject})`,
    );
    return this.db.rows(sql`
      SELECT kind, subject, state, ${epochSeconds('at')} AS at FROM monban.revocations
      WHERE ${wanted} ORDER BY kind, subject LIMIT ${PAGE_SIZE}`);
  }
}

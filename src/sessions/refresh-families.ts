import { Injectable } from '@nestjs/common';
import { MonbanConfig } from '../config/index.js';
import { Database, epochSeconds, sql, type Transaction } from '../database/index.js';
import type { Rotation } from './session.entity.js';
import { IS_LIVE, markSeen } from './session.sql.js';

/** Where a session's chain of refresh tokens stands. */
export interface RefreshFamily {
  hash: string;
  recipe: object;
  counter: number;
  /** Whether an access token from the latest rotation has come back to Monban. */
  isDelivered: boolean;
  rotations: Rotation[];
  /** The database's clock, in epoch seconds. */
  now: number;
}

interface Succession extends Pick<RefreshFamily, 'hash' | 'recipe' | 'counter' | 'rotations'> {
  /** The hash of the token that must still be the current one; `null` for a session's first. */
  replaces: string | null;
  /** Whether that token never reached its owner, and must still not have. */
  isReissue: boolean;
}

@Injectable()
export class RefreshFamilies {
  constructor(
    private readonly config: MonbanConfig,
    private readonly db: Database,
  ) {}

  /** Nothing for a session that has ended or has no refresh token. */
  of(sessionId: string): Promise<RefreshFamily | undefined> {
    return this.db.first(
      sql`
        SELECT refresh_hash AS hash, refresh_recipe AS recipe, refresh_counter AS counter,
          delivered_counter >= refresh_counter AS "isDelivered", rotations,
          ${epochSeconds('now()')} AS now
        FROM monban.sessions s WHERE id = ${sessionId} AND refresh_hash IS NOT NULL AND ${IS_LIVE}`,
      { prepareAs: 'read_refresh_family' },
    );
  }

  /** One conditional update, so of any number of racing callers exactly one gets `true`. */
  async advance(tx: Transaction, sessionId: string, next: Succession): Promise<boolean> {
    const changed = await tx.run(
      sql`
        UPDATE monban.sessions s
        SET refresh_hash = ${next.hash}, refresh_recipe = ${next.recipe},
          refresh_counter = ${next.counter}, rotations = ${JSON.stringify(next.rotations)},
          reissued_counter = greatest(reissued_counter, ${next.isReissue ? next.counter : 0}),
          ${markSeen(this.config.auth.session.idleTtl)}
        WHERE id = ${sessionId} AND ${IS_LIVE} AND refresh_hash IS NOT DISTINCT FROM ${next.replaces}
          AND NOT (${next.isReissue} AND delivered_counter >= refresh_counter)`,
      { prepareAs: 'advance_refresh_family' },
    );
    return changed > 0;
  }
}

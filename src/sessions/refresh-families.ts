import { Injectable } from '@nestjs/common';
import { MonbanConfig } from '../config/index.js';
import {
  Batcher,
  Database,
  empty,
  epochSeconds,
  type Sql,
  sql,
  type Transaction,
} from '../database/index.js';
import type { Rotation } from './session.entity.js';
import { IS_LIVE, markSeen } from './session.sql.js';

/** Where a session's chain of refresh tokens stands. */
export interface RefreshFamily {
  hash: string;
  counter: number;
  /** Whether an access token from the latest rotation has come back to Monban. */
  isDelivered: boolean;
  rotations: Rotation[];
  /** The database's clock, in epoch seconds. */
  now: number;
}

export interface Succession extends Pick<RefreshFamily, 'hash' | 'counter' | 'rotations'> {
  sessionId: string;
  recipe: object;
  /** The hash of the token that must still be the current one; `null` for a session's first. */
  replaces: string | null;
  /** Whether that token never reached its owner, and must still not have. */
  isReissue: boolean;
}

@Injectable()
export class RefreshFamilies {
  private readonly reads = new Batcher((sessionIds: string[]) => this.read(sessionIds));

  constructor(
    private readonly config: MonbanConfig,
    private readonly db: Database,
  ) {}

  /** Nothing for a session that has ended or has no refresh token. */
  of(sessionId: string): Promise<RefreshFamily | undefined> {
    return this.reads.call(sessionId);
  }

  /** What derives the session's refresh token again, while it is still the one with this hash. */
  async recipeOf(sessionId: string, hash: string): Promise<object | undefined> {
    const row = await this.db.first<{ recipe: object }>(sql`
      SELECT refresh_recipe AS recipe FROM monban.sessions
      WHERE id = ${sessionId} AND refresh_hash = ${hash}`);
    return row?.recipe;
  }

  /** Stores a session's first refresh token. */
  async begin(tx: Transaction, first: Succession): Promise<void> {
    await tx.run(this.advancing([first]), { prepareAs: 'begin_refresh_family' });
  }

  /**
   * One conditional update, so of any number of racing successions it yields the `index` of exactly
   * one. Several at once pass over a locked session, so that it holds up no other.
   */
  advancing(all: Succession[]): Sql {
    const asked = JSON.stringify(all.map((succession, index) => ({ index, ...succession })));
    return sql`
      UPDATE monban.sessions s
      SET refresh_hash = next.hash, refresh_recipe = next.recipe,
        refresh_counter = next.counter, rotations = next.rotations,
        reissued_counter = CASE WHEN next."isReissue" THEN next.counter ELSE reissued_counter END,
        ${markSeen(this.config.auth.session.idleTtl)}
      FROM json_to_recordset(${asked}) AS next (index integer, "sessionId" uuid, hash text,
        recipe json, counter integer, rotations jsonb, replaces text, "isReissue" boolean)
      WHERE s.id = next."sessionId" AND ${IS_LIVE}
        AND s.id = ANY(ARRAY(
          SELECT id FROM monban.sessions
          WHERE id = ANY((SELECT ${all.map(({ sessionId }) => sessionId)}::uuid[])::uuid[])
          FOR NO KEY UPDATE ${all.length > 1 ? sql`SKIP LOCKED` : empty}))
        AND refresh_hash IS NOT DISTINCT FROM next.replaces
        AND NOT (next."isReissue" AND delivered_counter >= refresh_counter)
      RETURNING next.index`;
  }

  private async read(sessionIds: string[]): Promise<(RefreshFamily | undefined)[]> {
    const rows = await this.db.rows<RefreshFamily & { id: string }>(
      sql`
        SELECT id, refresh_hash AS hash, refresh_counter AS counter, rotations,
          delivered_counter >= refresh_counter AS "isDelivered", ${epochSeconds('now()')} AS now
        FROM unnest((SELECT ${sessionIds}::uuid[])) AS asked(session_id),
          LATERAL (SELECT * FROM monban.sessions s WHERE id = session_id AND ${IS_LIVE} LIMIT 1) s
        WHERE refresh_hash IS NOT NULL`,
      { prepareAs: 'read_refresh_families' },
    );
    const byId = new Map(rows.map((row) => [row.id, row]));
    return sessionIds.map((id) => byId.get(id));
  }
}

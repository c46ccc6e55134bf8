import { Injectable } from '@nestjs/common';
import {
  Database,
  epochSeconds,
  Housekeeping,
  secondsFromNow,
  type Sql,
  sql,
} from '../../database/index.js';

export interface BlockRequest {
  tenantId: string;
  limit: number;
  wanted: number;
  /** What the instance has not spent of its last block. It counts only within that block's minute. */
  handBack?: { unspent: number; minute: string };
}

export interface Block {
  /** 0 once the minute's allowance is gone. */
  size: number;
  /** Names the minute. */
  minute: string;
  secondsLeft: number;
}

/** A block is at most a tenth of what is left, so that no instance sits on what another needs. */
const SHARES = 10;

/** Deals out each tenant's `apiRateLimit` to the instances. A minute starts with its first request. */
@Injectable()
export class ApiUsage {
  constructor(
    private readonly db: Database,
    housekeeping: Housekeeping,
  ) {
    housekeeping.purge('api_usage', sql`ends_at <= now()`);
  }

  /** One statement on a locked row, so the blocks of a minute never add up to more than the limit. */
  lease({ tenantId, limit, wanted, handBack }: BlockRequest): Promise<Block> {
    const nextEnd = secondsFromNow(60);
    const blockAfter = (taken: Sql) => sql`
      CASE WHEN ${taken} >= ${limit} THEN 0
      ELSE greatest(1, least(${wanted}, (${limit} - ${taken}) / ${SHARES})) END`;

    return this.db.one(sql`
      INSERT INTO monban.api_usage AS u (tenant_id, leased, last_block, ends_at)
      SELECT ${tenantId}, size, size, ${nextEnd} FROM (SELECT ${blockAfter(sql`0`)} AS size) block
      ON CONFLICT (tenant_id) DO UPDATE SET
        ends_at = CASE WHEN u.ends_at <= now() THEN ${nextEnd} ELSE u.ends_at END,
        (leased, last_block) = (
          SELECT taken + size, size
          FROM (SELECT CASE
              WHEN u.ends_at <= now() THEN 0
              WHEN u.ends_at = ${handBack?.minute} THEN u.leased - ${handBack?.unspent}
              ELSE u.leased END AS taken) so_far,
            LATERAL (SELECT ${blockAfter(sql`taken`)} AS size) block)
      RETURNING last_block AS size, to_json(ends_at) AS minute,
        ${epochSeconds('ends_at - now()')} AS "secondsLeft"`);
  }
}

import { NIL_UUID, raw, type Sql, sql } from '../database/index.js';
import type { EndReason } from './session.entity.js';

const EVERYWHERE = raw(`'${NIL_UUID}'::uuid`);

/** Does nothing for a user who has been deleted meanwhile. */
export const cutOff = (userId: string, tenantId: string | null, reason: EndReason): Sql => sql`
  INSERT INTO monban.cutoffs (user_id, tenant_id, at, reason)
  SELECT id, coalesce(${tenantId}, ${EVERYWHERE}), clock_timestamp(), ${reason}
  FROM monban.users WHERE id = ${userId}
  ON CONFLICT (user_id, tenant_id) DO UPDATE SET at = excluded.at, reason = excluded.reason`;

/** Why a token of user `u` in tenant `t` has been cut off, or null. Its own second counts as before. */
export const cutoffReason = (issuedAt: number): Sql => sql`(
  SELECT reason FROM monban.cutoffs
  WHERE user_id = u.id AND tenant_id IN (t.id, ${EVERYWHERE}) AND date_part('epoch', at) >= ${issuedAt}
  ORDER BY at DESC LIMIT 1)`;

import { epochSeconds, isoTime, sql } from '../database/index.js';
import { KEYS_STAMP } from '../keys/index.js';
import { USERS } from '../users/index.js';
import type { EndReason } from './session.entity.js';
import { STANDING_COLUMNS, type StandingRow } from './standing.js';

export interface SessionRow extends StandingRow {
  /** Counted from 1, in the arrays asked for. */
  position: number;
  sessionId: string;
  amr: string[];
  openedAt: string;
  idleExpiresAt: string;
  expiresAt: string;
  scope: string;
  cookieHash: string | null;
  deliveredCounter: number;
  reissuedCounter: number;
  endReason: EndReason | null;
  idleFor: number;
}

/** One JSON value, which Node reads several times faster than forty columns a row. */
export interface SessionRows {
  rows: SessionRow[] | null;
  now: number;
  keysStamp: string;
}

const ONE_SESSION = sql`
  SELECT asked.position, ${STANDING_COLUMNS},
    s.id AS "sessionId", s.amr, ${isoTime('s.created_at')} AS "openedAt",
    ${isoTime('s.idle_expires_at')} AS "idleExpiresAt", ${isoTime('s.expires_at')} AS "expiresAt",
    s.scope, s.cookie_hash AS "cookieHash", s.delivered_counter AS "deliveredCounter",
    s.reissued_counter AS "reissuedCounter",
    CASE
      WHEN s.ended_at IS NOT NULL THEN s.end_reason
      WHEN NOT u.is_active THEN 'deactivated'
      WHEN s.idle_expires_at <= now() THEN 'expired'
    END AS "endReason",
    ${epochSeconds('now() - s.last_seen_at')} AS "idleFor"
  FROM monban.sessions s
  JOIN ${USERS} ON u.id = s.user_id
  LEFT JOIN monban.memberships m
    ON m.user_id = u.id AND m.tenant_id = coalesce(asked.tenant_id, s.tenant_id)
    AND (m.tenant_id = s.tenant_id OR m.tenant_id <> ALL(s.barred_tenants))
  LEFT JOIN monban.tenants t ON t.id = m.tenant_id
  WHERE s.id = asked.session_id`;

/**
 * A row for each session that exists. The sub-selects hide the arrays' length, for which PostgreSQL
 * would plan anew every time, and `LIMIT` keeps the plan to index lookups however small the tables
 * were when it was made.
 */
export const sessionRows = (sessionIds: string[], tenantIds: (string | undefined)[]) => sql`
  SELECT json_agg(found) AS rows, ${epochSeconds('now()')} AS now, ${KEYS_STAMP} AS "keysStamp"
  FROM unnest((SELECT ${sessionIds}::uuid[]), (SELECT ${tenantIds}::uuid[]))
    WITH ORDINALITY AS asked(session_id, tenant_id, position),
    LATERAL (${ONE_SESSION} LIMIT 1) found`;

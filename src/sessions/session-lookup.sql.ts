import { epochSeconds, isoTime, NIL_UUID, sql } from '../database/index.js';
import { KEYS_STAMP } from '../keys/index.js';
import { liveLicenseVersions } from '../tenants/index.js';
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
  /** In epoch seconds. */
  seenAt: number;
  version: string;
}

export interface Question {
  sessionId: string;
  /** The tenant to act in, `null` for none. The session's own if left out. */
  tenantId?: string | null;
}

/** When a statement ran: by the database's clock, in epoch seconds, and under which signing keys. */
export interface Moment {
  now: number;
  keysStamp: string;
}

/** One JSON value, which Node reads several times faster than forty columns a row. */
export interface Found<Row> extends Moment {
  rows: Row[] | null;
}

const MEMBERSHIP = sql`
  LEFT JOIN monban.memberships m
    ON m.user_id = u.id AND m.tenant_id = coalesce(asked.tenant_id, s.tenant_id)
    AND (m.tenant_id = s.tenant_id OR m.tenant_id <> ALL(s.barred_tenants))
  LEFT JOIN monban.tenants t ON t.id = m.tenant_id`;

/**
 * Differs whenever a {@link SessionRow} would. `xmin` is the transaction that last wrote a row, so no
 * writer has anything to remember. The rest is what time alone changes, and the server's start,
 * since a restored database uses transaction numbers again.
 */
const VERSION = sql`concat(s.xmin, ' ', u.xmin, ' ', m.xmin, ' ', t.xmin, ' ', s.idle_expires_at > now(),
  ${liveLicenseVersions(sql`u.id`, sql`t.id`)}, ' ', (SELECT pg_postmaster_start_time()::text))`;

const WHOLE = sql`
  SELECT asked.position, ${VERSION} AS version, ${STANDING_COLUMNS},
    s.id AS "sessionId", s.amr, ${isoTime('s.created_at')} AS "openedAt",
    ${isoTime('s.idle_expires_at')} AS "idleExpiresAt", ${isoTime('s.expires_at')} AS "expiresAt",
    s.scope, s.cookie_hash AS "cookieHash", s.delivered_counter AS "deliveredCounter",
    s.reissued_counter AS "reissuedCounter",
    CASE
      WHEN s.ended_at IS NOT NULL THEN s.end_reason
      WHEN NOT u.is_active THEN 'deactivated'
      WHEN s.idle_expires_at <= now() THEN 'expired'
    END AS "endReason",
    ${epochSeconds('s.last_seen_at')} AS "seenAt"
  FROM monban.sessions s JOIN ${USERS} ON u.id = s.user_id ${MEMBERSHIP}
  WHERE s.id = asked.session_id`;

const VERSION_ONLY = sql`
  SELECT ${VERSION} AS version
  FROM monban.sessions s JOIN monban.users u ON u.id = s.user_id ${MEMBERSHIP}
  WHERE s.id = asked.session_id`;

const uuids = (ids: (string | undefined)[]) => sql`(SELECT ${ids}::uuid[])`;

/**
 * The sub-selects hide the arrays' length, for which PostgreSQL would plan anew every time, and
 * `LIMIT` keeps the plan to index lookups however small the tables were when it was made.
 */
const askedIn = (questions: Question[]) => sql`
  unnest(${uuids(questions.map(({ sessionId }) => sessionId))},
    ${uuids(questions.map(({ tenantId }) => (tenantId === null ? NIL_UUID : tenantId)))})
  WITH ORDINALITY AS asked(session_id, tenant_id, position)`;

const MOMENT = sql`${epochSeconds('now()')} AS now, ${KEYS_STAMP} AS "keysStamp"`;

/** A {@link SessionRow} for each session that exists. */
export const sessionRows = (questions: Question[]) => sql`
  SELECT json_agg(found) AS rows, ${MOMENT}
  FROM ${askedIn(questions)}, LATERAL (${WHOLE} LIMIT 1) found`;

/** Each question's version, in their order; `null` for a session that does not exist. */
export const sessionVersions = (questions: Question[]) => sql`
  SELECT json_agg((${VERSION_ONLY}) ORDER BY position) AS rows, ${MOMENT} FROM ${askedIn(questions)}`;

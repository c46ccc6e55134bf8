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
  /** `null` without a membership: a row that is missing has no place to be watched in. */
  places: Places | null;
}

/** Where PostgreSQL keeps the session, user, membership and tenant: an array of `ctid`, as text. */
export type Places = string;

export interface Question {
  sessionId: string;
  /** The tenant to act in, `null` for none. The session's own if left out. */
  tenantId?: string | null;
}

/** A question that was answered before, from the rows in these places. */
export interface Check extends Question {
  places: Places;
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

/**
 * Differs whenever a {@link SessionRow} would. `xmin` is the transaction that last wrote a row, so no
 * writer has anything to remember. The rest is what time alone changes, and the server's start,
 * since a restored database uses transaction numbers again.
 */
const VERSION = sql`concat(s.xmin, ' ', u.xmin, ' ', m.xmin, ' ', t.xmin, ' ', s.idle_expires_at > now(),
  ${liveLicenseVersions(sql`u.id`, sql`t.id`)}, ' ', (SELECT pg_postmaster_start_time()::text))`;

const TENANT_ID = sql`coalesce(asked.tenant_id, s.tenant_id)`;

const WHOLE = sql`
  SELECT asked.position, ${VERSION} AS version, ${STANDING_COLUMNS},
    CASE WHEN t.id IS NOT NULL THEN ARRAY[s.ctid, u.ctid, m.ctid, t.ctid]::text END AS places,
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
  FROM monban.sessions s JOIN ${USERS} ON u.id = s.user_id
  LEFT JOIN monban.memberships m ON m.user_id = u.id AND m.tenant_id = ${TENANT_ID}
    AND (m.tenant_id = s.tenant_id OR m.tenant_id <> ALL(s.barred_tenants))
  LEFT JOIN monban.tenants t ON t.id = m.tenant_id
  WHERE s.id = asked.session_id`;

/**
 * Goes straight to the rows, so it costs the same however large their indexes are. An update or a
 * deletion empties a place. Another row may then fill it, which is why the ids are compared.
 * While a table is only a few pages PostgreSQL scans it instead, until it is next analysed.
 */
const VERSION_IN_PLACE = sql`
  SELECT CASE
    WHEN (s.id, u.id, m.user_id, m.tenant_id, t.id) =
      (asked.session_id, s.user_id, s.user_id, ${TENANT_ID}, ${TENANT_ID})
    THEN ${VERSION} END
  FROM monban.sessions s, monban.users u, monban.memberships m, monban.tenants t
  WHERE s.ctid = places[position][1] AND u.ctid = places[position][2]
    AND m.ctid = places[position][3] AND t.ctid = places[position][4]`;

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

/** Each check's version, in their order; `null` where a row is no longer in its place. */
export const sessionVersions = (checks: Check[]) => sql`
  SELECT json_agg((${VERSION_IN_PLACE}) ORDER BY position) AS rows, ${MOMENT}
  FROM ${askedIn(checks)}, CAST(${`{${checks.map(({ places }) => places).join()}}`} AS tid[]) places`;

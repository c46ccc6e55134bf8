import { secondsFromNow, type Sql, sql } from '../database/index.js';

/** Whether a session `s` still stands. Every write to one checks it, so none can bring one back. */
export const IS_LIVE = sql`(s.ended_at IS NULL AND s.idle_expires_at > now())`;

/** Assignments that restart the idle time of `s`, up to its final expiry. */
export const markSeen = (idleTtl: number): Sql =>
  sql`last_seen_at = now(), idle_expires_at = least(s.expires_at, ${secondsFromNow(idleTtl)})`;

/** For a write to several sessions. All of those lock in one order, so no two deadlock. */
export const lockedSessions = (condition: Sql): Sql =>
  sql`(SELECT s.id FROM monban.sessions s WHERE ${condition} AND ${IS_LIVE}
    ORDER BY s.id FOR NO KEY UPDATE)`;

/** An array of a session's id and those of its predecessors. */
export const withPredecessors = (sessionId?: string | null): Sql =>
  sql`(SELECT id || predecessors FROM monban.sessions WHERE id = ${sessionId})::uuid[]`;

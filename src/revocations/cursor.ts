import { type Sql, sql } from '../database/index.js';

/**
 * A cursor is a PostgreSQL snapshot, `origin:xmin:xmax:xip,…`: its holder has seen every transaction
 * below `xmax` except those in the list. A sequence would skip one that commits late, or wait for it.
 */
const CURSOR = /^(\w+):\d{1,18}:(\d{1,18}):((?:\d{1,18}(?:,\d{1,18})*)?)$/;

/** Transaction ids are trusted within one run of one database: a restore or a failover reuses them. */
const ORIGIN = sql`left(md5(concat_ws('/',
  extract(epoch FROM pg_postmaster_start_time()),
  (SELECT oid FROM pg_database WHERE datname = current_database()),
  'monban.revocations'::regclass::oid)), 12)`;

export const CURRENT_CURSOR = sql`${ORIGIN} || ':' || pg_current_snapshot()`;

function parse(cursor: string) {
  const [, origin, xmax = '0', running = ''] = CURSOR.exec(cursor) ?? [];
  return { origin, xmax, running: running.split(',').filter(Boolean) };
}

/** Any text may be passed as `cursor`. */
export function leadsTo(cursor: string, current: string): boolean {
  const [from, to] = [parse(cursor), parse(current)];
  return from.origin === to.origin && BigInt(from.xmax) <= BigInt(to.xmax);
}

/** The upper bound leaves out rows restored from elsewhere, which would be news at every poll. */
export function isUnseenAt(cursor: string): Sql {
  const { xmax, running } = parse(cursor);
  return sql`(xid = ANY(${running}::bigint[])
    OR (xid >= ${xmax} AND xid < pg_snapshot_xmax(pg_current_snapshot())::text::bigint))`;
}

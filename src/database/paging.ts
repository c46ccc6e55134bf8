import sql, { raw, type Sql } from 'sql-template-tag';
import { allOf, type Prefix, startsWithAny } from './conditions.js';
import { type Page, type PageRequest, type Positioned, positionOf, toPage } from './cursor.js';
import type { Queryable } from './queryable.js';

interface Listing {
  columns: Sql;
  from: Sql;
  where: Sql;
  /** Columns that never change, are unique together, and end an index. */
  newestBy: [time: string, id: string];
}

/** Newest first. A late page costs what the first does, and writes in between shift no row. */
export async function pageOf<Row>(
  db: Queryable,
  { columns, from, where, newestBy }: Listing,
  { limit, cursor }: PageRequest,
): Promise<Page<Row>> {
  const [time, id] = newestBy.map(raw);
  const [micros, lastId] = cursor ? positionOf(cursor).split(' ') : [];
  const lastTime = sql`timestamptz 'epoch' + ${micros} * interval '1 microsecond'`;
  const rows = await db.rows<Positioned<Row>>(sql`
    SELECT ${columns}, (extract(epoch FROM ${time}) * 1000000)::bigint || ' ' || ${id} AS position
    FROM ${from} WHERE ${allOf(where, lastId && sql`(${time}, ${id}) < (${lastTime}, ${lastId})`)}
    ORDER BY ${time} DESC, ${id} DESC LIMIT ${limit + 1}`);
  return toPage(rows, limit);
}

interface Search {
  columns: Sql;
  from: Sql;
  id: Sql;
  /** Each expression has an index on `(expression COLLATE "C", id)`. */
  prefixes: Prefix[];
}

/**
 * The rows that match the first prefix, alphabetically, then the others that match the second, and
 * so on. Each run is read straight off its index, where ordering by age would visit every match.
 */
export async function matchesOf<Row>(
  db: Queryable,
  { columns, from, id, prefixes }: Search,
  { limit, cursor }: PageRequest,
): Promise<Page<Row>> {
  const [lastRun = 0, lastId, ...words] = cursor ? positionOf(cursor).split(' ') : [];
  const rows: Positioned<Row>[] = [];
  for (const [run, prefix] of prefixes.entries()) {
    if (run < Number(lastRun) || rows.length > limit) continue;
    const key = raw(`(${prefix.expression} COLLATE "C")`);
    const where = allOf(
      startsWithAny([prefix]),
      sql`${startsWithAny(prefixes.slice(0, run))} IS NOT TRUE`,
      run === Number(lastRun) && lastId
        ? sql`(${key}, ${id}) > (${words.join(' ')}, ${lastId})`
        : undefined,
    );
    const found = await db.rows<Positioned<Row>>(sql`
      SELECT ${columns}, concat_ws(' ', ${run}::integer, ${id}, ${key}) AS position
      FROM ${from} WHERE ${where} ORDER BY ${key}, ${id} LIMIT ${limit + 1 - rows.length}`);
    rows.push(...found);
  }
  return toPage(rows, limit);
}

import sql, { raw, type Sql } from 'sql-template-tag';

/** A `timestamptz` column as ISO 8601 in UTC, whatever the connection's time zone. */
export const isoTime = (column: string): Sql =>
  raw(`to_char(${column} AT TIME ZONE INTERVAL '0', 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"')`);

/** A `timestamptz` expression as seconds since 1970, with their fraction. */
export const epochSeconds = (expression: string): Sql => raw(`date_part('epoch', ${expression})`);

/** The database's clock decides every stored expiry. */
export const secondsFromNow = (seconds: number): Sql =>
  sql`(now() + make_interval(secs => ${seconds}))`;

/** A JSON object of the given columns, named by their aliases. */
export const jsonOf = (columns: Sql): Sql =>
  sql`(SELECT to_json(fields) FROM (SELECT ${columns}) fields)`;

/** Stands for "none" or "any" where a uuid cannot be null. */
export const NIL_UUID = '00000000-0000-0000-0000-000000000000';

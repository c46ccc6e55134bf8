import sql, { type Sql } from 'sql-template-tag';

const keyOf = (name: string) => sql`hashtextextended(${`monban:${name}`}, 0)`;

/** Yields `isTaken`: whether the named lock was free, and is now held until the transaction ends. */
export const advisoryLockIfFree = (name: string): Sql =>
  sql`SELECT pg_try_advisory_xact_lock(${keyOf(name)}) AS "isTaken"`;

/** Waits for the named lock, and holds it until the transaction ends. */
export const advisoryLock = (name: string): Sql =>
  sql`SELECT pg_advisory_xact_lock(${keyOf(name)})`;

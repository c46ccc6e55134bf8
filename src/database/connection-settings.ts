import type pg from 'pg';
import sql, { raw, type Sql } from 'sql-template-tag';
import { ConfigError, type MonbanConfig } from '../config/index.js';

/** A new connection starts with no prepared statements, so one is kept through a lull. */
const IDLE_CONNECTION_MS = 240_000;

/** For a transaction that may take long, whatever limits the database user has been given. */
export const NO_TIME_LIMITS = sql`
  SET LOCAL statement_timeout = 0; SET LOCAL idle_in_transaction_session_timeout = 0`;

export interface ConnectionSettings {
  pool: pg.PoolConfig;
  /** Opens a transaction. */
  begin: Sql;
  prepares: boolean;
}

/**
 * A pooler in transaction mode lends out a connection for one transaction, so nothing may be left
 * on it. There the time limits travel with each BEGIN, in the same round trip.
 */
export function connectionSettings({ database }: MonbanConfig): ConnectionSettings {
  const { transactionPooling, preparedStatements: prepares = !transactionPooling } = database;
  const timeoutMs = database.timeout * 1000;
  const limits = {
    statement_timeout: timeoutMs,
    idle_in_transaction_session_timeout: timeoutMs * 2,
  };
  const pool = {
    application_name: 'monban',
    max: database.poolSize,
    keepAlive: true,
    idleTimeoutMillis: IDLE_CONNECTION_MS,
    connectionTimeoutMillis: timeoutMs,
    // The server's own limit does not help when it is the connection that hangs.
    query_timeout: timeoutMs + 500,
  };
  if (!transactionPooling) return { pool: { ...pool, ...limits }, begin: sql`BEGIN`, prepares };

  const setLimits = Object.entries(limits).map(([name, ms]) => `SET LOCAL ${name} = ${ms}`);
  return { pool, begin: raw(['BEGIN', ...setLimits].join('; ')), prepares };
}

/** Names the setting to correct when the database cannot be opened. */
export function explainFailureToOpen({ message, code }: NodeJS.ErrnoException): ConfigError {
  return message.startsWith('unsupported startup parameter')
    ? ConfigError.about('database.transactionPooling', `must be true behind PgBouncer: ${message}`)
    : ConfigError.about(
        'database.url',
        `must name a running PostgreSQL 15 or later that Monban may use: ${message || code}`,
      );
}

import type pg from 'pg';
import { MIGRATIONS } from '../../migrations/index.js';

/**
 * Resolves to the names of the migrations that it had to run. Most starts find none to run, and are
 * spared loading TypeORM.
 */
export async function ensureMigrated(
  pool: pg.Pool,
  url: string,
  connectTimeoutMs: number,
): Promise<string[]> {
  // A database that cannot be reached is reported here, and not tried a second time below.
  (await pool.connect()).release();
  const names = MIGRATIONS.map((Migration) => new Migration().name);
  const isMigrated = await pool
    .query('SELECT FROM monban.migrations WHERE name = ANY($1)', [names])
    .then(
      ({ rowCount }) => rowCount === names.length,
      () => false,
    );
  return isMigrated ? [] : (await import('./migrate.js')).migrate(url, connectTimeoutMs);
}

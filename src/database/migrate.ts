import { type DataSource, MigrationExecutor, type QueryRunner } from 'typeorm';
import { advisoryLock } from './advisory-lock.js';
import { NO_TIME_LIMITS } from './connection-settings.js';
import { createDataSource, SCHEMA } from './data-source.js';

/** `CREATE SCHEMA IF NOT EXISTS` needs the right to create one even when it exists already. */
export async function ensureSchema(connection: DataSource | QueryRunner): Promise<void> {
  await connection.query(`
    DO $$ BEGIN
      IF to_regnamespace('${SCHEMA}') IS NULL THEN CREATE SCHEMA ${SCHEMA}; END IF;
    END $$`);
}

/**
 * Runs the pending migrations in one transaction and returns their names. Instances that start
 * together take turns. The connection is its own, free of the time limits that requests have.
 */
export async function migrate(url: string, connectTimeoutMs: number): Promise<string[]> {
  const pool = { max: 1, connectionTimeoutMillis: connectTimeoutMs };
  const dataSource = await createDataSource({ url, pool }).initialize();
  const runner = dataSource.createQueryRunner();
  try {
    await runner.startTransaction();
    await runner.query(NO_TIME_LIMITS.text);
    const lock = advisoryLock('migrations');
    await runner.query(lock.text, lock.values);
    await ensureSchema(runner);
    const applied = await new MigrationExecutor(dataSource, runner).executePendingMigrations();
    await runner.commitTransaction();
    return applied.map(({ name }) => name);
  } finally {
    await runner.release();
    await dataSource.destroy();
  }
}

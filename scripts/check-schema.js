// Fails if the entities and the migrations describe different tables. It drives the TypeORM CLI
// through ormconfig.ts, on a throwaway database.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { openEmbeddedPostgres } from '../dist/src/database/embedded/index.js';

const dataDir = mkdtempSync(join(tmpdir(), 'monban-schema-'));
const database = await openEmbeddedPostgres({ dataDir, durable: false });
const env = { ...process.env, NODE_ENV: 'test', DATA_DIR: dataDir, DATABASE_URL: database.url };

const typeorm = (...args) =>
  execFileSync(
    process.execPath,
    ['node_modules/typeorm/cli.js', '-d', 'dist/ormconfig.js', ...args],
    { env },
  );

/** TypeORM compares only the tables that have an entity, so the others are looked for here. */
async function assertEveryTableHasAnEntity() {
  Object.assign(process.env, env);
  const dataSource = await (await (await import('../dist/ormconfig.js')).default).initialize();
  const described = ['migrations', ...dataSource.entityMetadatas.map(({ tableName }) => tableName)];
  const tables = await dataSource.query(
    `SELECT tablename FROM pg_tables WHERE schemaname = 'monban'`,
  );
  await dataSource.destroy();
  const missing = tables
    .map(({ tablename }) => tablename)
    .filter((name) => !described.includes(name));
  if (missing.length > 0) throw new Error(`Tables without an entity: ${missing.join(', ')}`);
}

try {
  typeorm('migration:run');
  typeorm('migration:generate', '--check', join(dataDir, 'difference'));
  await assertEveryTableHasAnEntity();
  console.log('Entities and migrations agree.');
} catch (error) {
  console.error(error.stdout?.toString() || error.message);
  process.exitCode = 1;
} finally {
  await database.release();
  rmSync(dataDir, { recursive: true });
}

import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** One PostgreSQL for the whole run, unless `TEST_DATABASE_URL` names one. */
export default async function startPostgres() {
  if (process.env.TEST_DATABASE_URL) return;
  const { openEmbeddedPostgres } = await import('../../dist/src/database/embedded/index.js');
  const dataDir = mkdtempSync(join(tmpdir(), 'monban-test-'));
  const postgres = await openEmbeddedPostgres({ dataDir, durable: false });
  globalThis.testPostgres = { ...postgres, dataDir };
  process.env.TEST_DATABASE_URL = postgres.url;
}

// How fast a server seals a backlog of audit events, and how fast the command verifies them.
import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import pg from 'pg';
import { openEmbeddedPostgres } from '../dist/src/database/embedded/index.js';
import { startServer } from './processes.js';

const MAIN = fileURLToPath(new URL('../dist/src/cli/main.js', import.meta.url));
const EVENTS = 300_000;

const cwd = mkdtempSync(join(tmpdir(), 'monban-bench-'));
const postgres = await openEmbeddedPostgres({ dataDir: cwd });
const env = {
  NODE_ENV: 'development',
  HOST: '127.0.0.1',
  PORT: '0',
  DATABASE_URL: postgres.url,
  AUTH_SECRET: randomBytes(32).toString('hex'),
};
const monban = (...args) => execFileSync(process.execPath, [MAIN, ...args], { cwd, env });
const report = (what, seconds) => console.log(`${what}: ${Math.round(EVENTS / seconds)} events/s`);

const db = new pg.Client(postgres.url);
let server;
try {
  monban('migrate');
  await db.connect();
  await db.query(`
    INSERT INTO monban.audit_events (type, outcome, auth_method, user_id, actor_id, tenant_id,
      session_id, request_id, user_agent, masked_ip, ip_hash)
    SELECT 'refresh', 'success', 'jwt', id, id, id, id, gen_random_uuid(), repeat('Mozilla ', 14),
      '203.0.113.0/24', id
    FROM (SELECT md5((n % 1000)::text)::uuid AS id FROM generate_series(1, ${EVENTS}) n) users`);

  server = await startServer([MAIN, 'serve'], { cwd, env });
  const progress = `
    SELECT sum(count) AS sealed, extract(epoch FROM max(sealed_at) - min(sealed_at)) AS seconds
    FROM monban.audit_seals`;
  let row;
  do {
    await sleep(500);
    [row] = (await db.query(progress)).rows;
  } while (row.sealed < EVENTS);
  report('Sealing', row.seconds);

  const start = performance.now();
  monban('audit', 'verify');
  report('Verifying, with the start of the command', (performance.now() - start) / 1000);

  const size = `SELECT pg_total_relation_size('monban.audit_tags') / ${EVENTS} AS bytes`;
  console.log(`Tags: ${(await db.query(size)).rows[0].bytes} bytes an event`);
} finally {
  await server?.stop();
  await db.end();
  await postgres.release();
  rmSync(cwd, { recursive: true });
}

// `monban users import` of 100,000 users: time and peak memory. docs/performance.md has the method.
import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { stringify } from 'csv-stringify/sync';
import pg from 'pg';
import { openEmbeddedPostgres } from '../dist/src/database/embedded/index.js';

const MAIN = join(import.meta.dirname, '../dist/src/cli/main.js');
const USERS = 100_000;
const TENANTS = 1000;
const TARGET = { seconds: 60, megabytes: 300 };

/** Makes the command tell its peak resident memory and processor time on a pipe of its own. */
const REPORT_USAGE = `data:text/javascript,import { writeSync } from 'node:fs';
  process.on('exit', () => writeSync(3, JSON.stringify(process.resourceUsage())))`;

const users = Array.from({ length: USERS }, (_, index) => {
  const name = randomBytes(6).toString('hex') + index;
  return {
    email: `${name}@example.com`,
    username: name,
    displayName: `Zoë ${name}`,
    emailVerified: true,
    // An import checks a hash's shape and cost, and never runs it.
    passwordHash: `$2b$10$${randomBytes(27).toString('hex').slice(1)}`,
    tenant: `Tenant ${index % TENANTS}`,
    role: index < TENANTS ? 'admin' : 'user',
  };
});

const FILES = {
  'users.csv': () => stringify(users, { header: true, cast: { boolean: String } }),
  'users.json': () => JSON.stringify(users),
};

async function query(url, statement) {
  const client = new pg.Client(url);
  await client.connect();
  return (await client.query(statement).finally(() => client.end())).rows;
}

async function measure(file, databaseUrl, cwd) {
  const start = performance.now();
  const child = spawn(process.execPath, ['--import', REPORT_USAGE, MAIN, 'users', 'import', file], {
    cwd,
    env: { PATH: process.env.PATH, DATABASE_URL: databaseUrl },
    stdio: ['ignore', 'ignore', 'pipe', 'pipe'],
  });
  const [errors, usage, [code]] = await Promise.all([
    text(child.stderr),
    text(child.stdio[3]),
    once(child, 'close'),
  ]);
  const seconds = (performance.now() - start) / 1000;

  const [{ count }] = await query(databaseUrl, 'SELECT count(*)::integer FROM monban.memberships');
  if (code !== 0 || count !== USERS) throw new Error(`Exit ${code}, ${count} members: ${errors}`);
  const { maxRSS, userCPUTime, systemCPUTime } = JSON.parse(usage);
  return { seconds, megabytes: (maxRSS * 1024) / 1e6, cpu: (userCPUTime + systemCPUTime) / 1e6 };
}

console.log(`${cpus()[0].model}, Node ${process.version}, ${USERS.toLocaleString('en')} users`);
const dataDir = mkdtempSync(join(tmpdir(), 'monban-bench-'));
const postgres = await openEmbeddedPostgres({ dataDir });
try {
  for (const [file, content] of Object.entries(FILES)) {
    const database = file.replace('.', '_');
    await query(postgres.url, `CREATE DATABASE ${database}`);
    writeFileSync(join(dataDir, file), content());

    const url = Object.assign(new URL(postgres.url), { pathname: database }).href;
    const { seconds, megabytes, cpu } = await measure(file, url, dataDir);
    const verdict =
      seconds >= TARGET.seconds || megabytes >= TARGET.megabytes
        ? `  not within ${TARGET.seconds} s and ${TARGET.megabytes} MB`
        : '';
    console.log(
      `${file.padEnd(12)}${seconds.toFixed(1).padStart(6)} s${megabytes.toFixed(0).padStart(6)} MB  (${cpu.toFixed(0)} s of processor time)${verdict}`,
    );
    if (verdict) process.exitCode = 1;
  }
} finally {
  await postgres.release();
  rmSync(dataDir, { recursive: true });
}

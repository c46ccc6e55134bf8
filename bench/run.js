// GET /users/me under each auth method, against bare node:http. docs/performance.md has the method.
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { openEmbeddedPostgres } from '../dist/src/database/embedded/index.js';
import { measure } from './load.js';
import { startMonban } from './monban.js';
import { canPin, pinLoad, startServer } from './processes.js';

const USERS = 1000;
const LOAD = { connections: 32, seconds: 5 };
const ROUNDS = 3;
const TARGET = 0.2;

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** The same requests and an answer of the same size as Monban's. */
async function startBare({ url, users: [user], calls }) {
  const BODY = await (await fetch(`${url}/users/me`, { headers: user.headers })).text();
  const server = await startServer([join(import.meta.dirname, 'bare-server.js')], {
    env: { BODY },
  });
  return { ...server, calls: calls.map(({ request }) => ({ request, expect: user.userId })) };
}

/** Servers take turns within each round, so that a noisy minute hits all of them. */
async function ratesOf(servers) {
  const rates = new Map([...servers.keys()].map((name) => [name, []]));
  for (let round = 0; round < ROUNDS; round++) {
    for (const [name, { url, calls }] of servers) {
      // An idle Node process gives memory back, so every turn begins by warming up again.
      await measure(url, calls, { ...LOAD, seconds: round === 0 ? 8 : 2 });
      rates.get(name).push(await measure(url, calls, LOAD));
    }
  }
  return new Map([...rates].map(([name, values]) => [name, median(values)]));
}

console.log(`${cpus()[0].model}, Node ${process.version}, ${canPin ? 'pinned' : 'not pinned'}`);
pinLoad();
const dataDir = mkdtempSync(join(tmpdir(), 'monban-bench-'));
const postgres = await openEmbeddedPostgres({ dataDir });
const servers = new Map();
try {
  for (const method of ['jwt', 'session']) {
    const setUp = { method, databaseUrl: postgres.url, cwd: dataDir, count: USERS };
    servers.set(`Monban, ${method}`, await startMonban(setUp));
  }
  servers.set('node:http', await startBare(servers.get('Monban, jwt')));

  const rates = await ratesOf(servers);
  for (const [name, rate] of rates) {
    const share = rate / rates.get('node:http');
    const verdict = share < TARGET ? `  below the target of ${TARGET * 100}%` : '';
    console.log(
      `${name.padEnd(16)}${rate.toFixed(0).padStart(7)} /s${(share * 100).toFixed(1).padStart(7)}%${verdict}`,
    );
    if (verdict) process.exitCode = 1;
  }
} finally {
  await Promise.all([...servers.values()].map((server) => server.stop()));
  await postgres.release();
  rmSync(dataDir, { recursive: true });
}

// From sending a logout to a verifier's first refusal. docs/performance.md has the method.
import { randomUUID } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { createVerifier } from '../dist/src/verify/index.js';
import { openEmbeddedPostgres } from '../dist/src/database/embedded/index.js';
import { startServer } from './processes.js';

const LOGOUTS = 200;
const TARGET_MS = 1000;
const ISSUER = 'http://localhost:3000';
const ADMIN = { email: 'admin@example.com', password: randomUUID() };

const startMonban = (databaseUrl, cwd) =>
  startServer([join(import.meta.dirname, '../dist/src/cli/main.js'), 'serve'], {
    cwd,
    env: {
      NODE_ENV: 'development',
      PORT: '0',
      PUBLIC_URL: ISSUER,
      DATABASE_URL: databaseUrl,
      ADMIN_EMAIL: ADMIN.email,
      ADMIN_PASSWORD: ADMIN.password,
      AUTH_PASSWORD_COST: '4',
      RATE_LIMIT_ENABLED: 'false',
    },
  });

async function post({ url }, path, body, token) {
  const headers = { 'content-type': 'application/json', authorization: `Bearer ${token}` };
  const response = await fetch(url + path, { method: 'POST', headers, body: JSON.stringify(body) });
  if (!response.ok) throw new Error(`${path} failed: ${await response.text()}`);
  return response.status === 204 ? undefined : response.json();
}

const signIn = async (server) => (await post(server, '/auth/login', ADMIN)).tokens.accessToken;

async function delayOf(server, { verify }) {
  const token = await signIn(server);
  await verify(token);
  // Or every logout would come at the same point between two polls.
  await sleep(Math.random() * 200);
  const start = performance.now();
  await post(server, '/auth/logout', {}, token);
  try {
    while (await verify(token)) await sleep(1);
  } catch (error) {
    if (error.code !== 'session_revoked') throw error;
  }
  return performance.now() - start;
}

console.log(`${cpus()[0].model}, Node ${process.version}`);
const dataDir = mkdtempSync(join(tmpdir(), 'monban-bench-'));
const postgres = await openEmbeddedPostgres({ dataDir });
const servers = [];
let verifier;
try {
  while (servers.length < 2) servers.push(await startMonban(postgres.url, dataDir));
  const [front, followed] = servers;
  const metadata = { client_name: 'Bench', grant_types: ['client_credentials'] };
  const client = await post(front, '/admin/clients', metadata, await signIn(front));
  verifier = createVerifier({
    issuer: ISSUER,
    audience: ISSUER,
    clientId: client.client_id,
    clientSecret: client.client_secret,
    url: followed.url,
  });

  const delays = [];
  while (delays.length < LOGOUTS) delays.push(await delayOf(front, verifier));
  delays.sort((a, b) => a - b);
  for (const [name, share] of Object.entries({ median: 0.5, '99th percentile': 0.99, longest: 1 }))
    console.log(`${name.padEnd(16)}${delays[Math.ceil(LOGOUTS * share) - 1].toFixed(0)} ms`);
  if (delays.at(-1) > TARGET_MS) process.exitCode = 1;
} finally {
  await verifier?.close();
  await Promise.all(servers.map((server) => server.stop()));
  await postgres.release();
  rmSync(dataDir, { recursive: true });
}

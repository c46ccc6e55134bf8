import { randomBytes, randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { bearer, cookiesOf, expecting, inTurn, profiles, refreshChains } from './calls.js';
import { inParallel } from './in-parallel.js';
import { encodePost } from './load.js';
import { query } from './rig.js';

const MAIN = join(import.meta.dirname, '../dist/src/cli/main.js');
const SECRET = randomBytes(32).toString('hex');
const PASSWORD = randomUUID();
const ADMIN_EMAIL = 'admin@example.com';

/** Monban with what production requires, and its defaults for everything else. */
export const serve = (rig, { method = 'jwt', databaseUrl, pinned, env }) =>
  rig.start([MAIN, 'serve'], {
    pinned,
    env: {
      HOST: '127.0.0.1',
      PORT: '0',
      PUBLIC_URL: 'https://id.example.com',
      DATABASE_URL: databaseUrl,
      SMTP_URL: 'smtp://127.0.0.1:1',
      AUTH_METHOD: method,
      AUTH_SECRET: SECRET,
      ...env,
    },
  });

async function enter(url, path, email) {
  const response = await fetch(url + path, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ email, password: PASSWORD }),
  });
  if (!response.ok) throw new Error(`${path} failed: ${await response.text()}`);
  const { user, tokens } = await response.json();
  const headers = tokens ? bearer(tokens.accessToken) : cookiesOf(response.headers);
  return { userId: user.userId, email, headers, refreshToken: tokens?.refreshToken };
}

const signUp = (url) => enter(url, '/auth/signup', `${randomUUID()}@example.com`);

/** The users are made by a server with cheap hashes, whose tokens outlast a whole run. */
async function seed(rig, method, count) {
  const databaseUrl = await rig.createDatabase();
  const env = {
    NODE_ENV: 'development',
    AUTH_PASSWORD_COST: '4',
    AUTH_JWT_ACCESS_TTL: '1h',
    RATE_LIMIT_ENABLED: 'false',
    ADMIN_EMAIL,
    ADMIN_PASSWORD: PASSWORD,
  };
  const { url, stop } = await serve(rig, { method, databaseUrl, pinned: false, env });
  const admin = await enter(url, '/auth/login', ADMIN_EMAIL);
  const users = await inParallel(count, () => signUp(url));
  await stop();
  // Every tenant has a licence, so that the measured query has one to load.
  await query(
    databaseUrl,
    `INSERT INTO monban.licenses (tenant_id, application_id, tier)
     SELECT id, 'notes', 'basic' FROM monban.tenants;
     ANALYZE`,
  );
  return { databaseUrl, admin, users };
}

const originals = new Map();

/** A database of its own, with `count` users signed in. They are seeded once, and copied. */
export async function populate(rig, count, method = 'jwt') {
  const key = `${method} ${count}`;
  if (!originals.has(key)) originals.set(key, await seed(rig, method, count));
  const original = structuredClone(originals.get(key));
  return { ...original, method, databaseUrl: await rig.createDatabase(original.databaseUrl) };
}

/** Serves what `populate` made. `me` and `refresh` are loads for `measure`. */
export async function startMonban(rig, population, options) {
  const server = await serve(rig, { ...population, ...options });
  const { url } = server;
  const chains = refreshChains(population.users, {
    requestFor: (refreshToken) => encodePost('/auth/refresh', { refreshToken }),
    tokensIn: ({ tokens }) => tokens,
  });
  const me = { url, next: profiles('/users/me', population.users) };
  return { ...population, ...server, me, refresh: { url, next: chains } };
}

/** Gives every user a hash that this server made, and resolves to its cost and a load of sign-ins. */
export async function prepareSignIns({ url, databaseUrl, users }) {
  const { userId } = await signUp(url);
  const { rows } = await query(
    databaseUrl,
    `UPDATE monban.credentials
     SET password_hash = (SELECT password_hash FROM monban.credentials WHERE user_id = $1)
     RETURNING password_hash AS hash`,
    [userId],
  );
  const calls = users.map(({ userId, email }) =>
    expecting(userId, encodePost('/auth/login', { email, password: PASSWORD })),
  );
  return { url, next: inTurn(calls), cost: Number(/\$2\w\$(\d+)\$/.exec(rows[0].hash)[1]) };
}

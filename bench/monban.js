import { randomBytes, randomUUID } from 'node:crypto';
import { fileURLToPath } from 'node:url';
import pg from 'pg';
import { encodeRequest } from './load.js';
import { startServer } from './processes.js';

const MAIN = fileURLToPath(new URL('../dist/src/cli/main.js', import.meta.url));
const SECRET = randomBytes(32).toString('hex');

async function signUp(url) {
  const response = await fetch(`${url}/auth/signup`, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ email: `${randomUUID()}@example.com`, password: randomUUID() }),
  });
  if (!response.ok) throw new Error(`Sign-up failed: ${await response.text()}`);
  const { user, tokens } = await response.json();
  const cookies = response.headers.getSetCookie().map((cookie) => cookie.split(';')[0]);
  const headers = tokens
    ? { authorization: `Bearer ${tokens.accessToken}` }
    : { cookie: cookies.join('; ') };
  return { userId: user.userId, headers };
}

/** Gives every tenant a licence, so that the measured query has one to load. */
async function grantLicenses(databaseUrl) {
  const client = new pg.Client(databaseUrl);
  await client.connect();
  await client.query(`
    INSERT INTO monban.licenses (tenant_id, application_id, tier)
    SELECT id, 'notes', 'basic' FROM monban.tenants EXCEPT SELECT tenant_id, application_id, tier FROM monban.licenses;
    ANALYZE`);
  await client.end();
}

/** Monban with production settings, and `count` users who are signed in to it. */
export async function startMonban({ method, databaseUrl, cwd, count }) {
  const start = (env) =>
    startServer([MAIN, 'serve'], {
      cwd,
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

  // The users are made by a server with cheap hashes and no limit on sign-ups.
  const seeder = await start({
    NODE_ENV: 'development',
    AUTH_PASSWORD_COST: '4',
    RATE_LIMIT_ENABLED: 'false',
  });
  const users = [];
  try {
    while (users.length < count) users.push(await signUp(seeder.url));
  } finally {
    await seeder.stop();
  }
  await grantLicenses(databaseUrl);

  const calls = users.map(({ userId, headers }) => ({
    request: encodeRequest('GET', '/users/me', headers),
    expect: userId,
  }));
  return { ...(await start()), users, calls };
}

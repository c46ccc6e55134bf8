import { randomBytes } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { betterAuth } from 'better-auth';
import { getMigrations } from 'better-auth/db/migration';
import { toNodeHandler } from 'better-auth/node';
import { cookiesOf } from '../calls.js';
import { inParallel } from '../in-parallel.js';
import { listen } from './listen.js';
import { pool } from './pool.js';

const { USERS, USERS_FILE, COOKIE_CACHE } = process.env;

const options = {
  baseURL: 'https://id.example.com',
  secret: randomBytes(32).toString('hex'),
  database: pool,
  // Its guide to PostgreSQL advises joins, with which get-session is one statement.
  advanced: { database: { joins: true } },
  // The cache must outlast the run, since the load takes no new cookies.
  session: { cookieCache: { enabled: COOKIE_CACHE === 'true', maxAge: 3600 } },
  rateLimit: { enabled: false },
  telemetry: { enabled: false },
  // Its sign-in is not measured, so the users are made without hashing.
  emailAndPassword: { enabled: true, password: { hash: async () => 'unused' } },
};

// These create the indexes that its guide to performance lists.
await (await getMigrations(options)).runMigrations();
const auth = betterAuth(options);

const users = await inParallel(Number(USERS), async (i) => {
  const body = { name: `User ${i}`, email: `user${i}@example.com`, password: options.secret };
  const { headers, response } = await auth.api.signUpEmail({ body, returnHeaders: true });
  return { userId: response.user.id, headers: cookiesOf(headers) };
});
await pool.query('ANALYZE');
writeFileSync(USERS_FILE, JSON.stringify(users));

listen(toNodeHandler(auth));

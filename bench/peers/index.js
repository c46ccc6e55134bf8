// Starts each peer, and gives its loads for `measure`.
import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expecting, profiles, refreshChains } from '../calls.js';
import { encodeRequest } from '../load.js';

const start = (rig, name, env) =>
  rig.start([join(import.meta.dirname, `${name}.server.js`)], { env });

/** Such a peer signs its users in before it listens, and leaves their credentials in a file. */
async function startWithUsers(rig, name, count, env) {
  const USERS_FILE = join(rig.dir, `${randomUUID()}.json`);
  const DATABASE_URL = await rig.createDatabase();
  const { url } = await start(rig, name, { DATABASE_URL, USERS: count, USERS_FILE, ...env });
  return { url, users: JSON.parse(readFileSync(USERS_FILE, 'utf8')) };
}

export async function startBetterAuth(rig, count, { cookieCache }) {
  const env = { COOKIE_CACHE: cookieCache };
  const { url, users } = await startWithUsers(rig, 'better-auth', count, env);
  return { url, next: profiles('/api/auth/get-session', users) };
}

export async function startOidcProvider(rig, count) {
  const { url, users } = await startWithUsers(rig, 'oidc-provider', count);
  const form = { 'content-type': 'application/x-www-form-urlencoded' };
  const grant = 'grant_type=refresh_token&client_id=bench&refresh_token=';
  const chains = refreshChains(users, {
    requestFor: (token) => encodeRequest('POST', '/token', form, grant + token),
    tokensIn: (body) => ({ accessToken: body.access_token, refreshToken: body.refresh_token }),
  });
  return { userinfo: { url, next: profiles('/me', users) }, refresh: { url, next: chains } };
}

/** The same requests as Monban's, and an answer of the same size. */
export async function startBare(rig, monban) {
  const [{ userId, headers }] = monban.users;
  const BODY = await (await fetch(`${monban.url}/users/me`, { headers })).text();
  const { url } = await start(rig, 'bare', { BODY });
  const askers = monban.users.map((user) => ({ ...user, userId }));
  return { url, next: profiles('/users/me', askers) };
}

export async function startBcrypt(rig, cost) {
  const { url } = await start(rig, 'bcrypt', { COST: cost });
  const call = expecting('true', encodeRequest('GET', '/'));
  return { url, next: () => call };
}

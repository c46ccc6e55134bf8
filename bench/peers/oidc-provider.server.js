import { generateKeyPairSync, randomBytes, randomUUID } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import Provider from 'oidc-provider';
import { bearer } from '../calls.js';
import { inParallel } from '../in-parallel.js';
import { listen } from './listen.js';
import { PostgresAdapter, RECORDS_TABLE } from './oidc-adapter.js';
import { pool } from './pool.js';

const { USERS, USERS_FILE } = process.env;
const SCOPE = 'openid offline_access email profile';
const [HOUR, FORTNIGHT] = [3600, 14 * 86_400];

async function findAccount(_context, sub) {
  const { rows } = await pool.query('SELECT * FROM accounts WHERE sub = $1', [sub]);
  return rows[0] && { accountId: sub, claims: () => rows[0] };
}

// ES256 and a public client, as with Monban's own sign-in.
const { privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
const provider = new Provider('https://id.example.com', {
  adapter: PostgresAdapter,
  findAccount,
  clients: [
    {
      client_id: 'bench',
      token_endpoint_auth_method: 'none',
      id_token_signed_response_alg: 'ES256',
      grant_types: ['authorization_code', 'refresh_token'],
      redirect_uris: ['https://app.example.com/callback'],
    },
  ],
  jwks: { keys: [privateKey.export({ format: 'jwk' })] },
  cookies: { keys: [randomBytes(32).toString('hex')] },
  claims: { email: ['email', 'email_verified'], profile: ['name'] },
  features: { devInteractions: { enabled: false } },
  rotateRefreshToken: true,
  ttl: { AccessToken: HOUR, IdToken: HOUR, RefreshToken: FORTNIGHT, Grant: FORTNIGHT },
});

/** Stores what a finished authorization code flow would leave. */
async function signIn(i) {
  const accountId = randomUUID();
  const account = [accountId, `User ${i}`, `user${i}@example.com`];
  await pool.query('INSERT INTO accounts VALUES ($1, $2, $3, true)', account);
  const client = await provider.Client.find('bench');
  const grant = new provider.Grant({ accountId, clientId: client.clientId });
  grant.addOIDCScope(SCOPE);
  const grantId = await grant.save();
  const token = { accountId, client, grantId, scope: SCOPE, gty: 'authorization_code' };
  return {
    userId: accountId,
    headers: bearer(await new provider.AccessToken(token).save()),
    refreshToken: await new provider.RefreshToken(token).save(),
  };
}

await pool.query(`${RECORDS_TABLE};
  CREATE TABLE accounts (sub text PRIMARY KEY, name text, email text, email_verified boolean)`);
writeFileSync(USERS_FILE, JSON.stringify(await inParallel(Number(USERS), signIn)));
await pool.query('ANALYZE');

listen(provider.callback());

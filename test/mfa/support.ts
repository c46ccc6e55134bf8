import { TOTP } from 'otpauth';
import { outcomeOf, PASSWORD, succeeded, until } from '../support/index.js';
import { Authenticator } from './authenticator.js';

export const codeOf = (secret, steps = 0) =>
  new TOTP({ secret }).generate({ timestamp: Date.now() + steps * 30_000 });

export const wrongCodeOf = (secret) =>
  ['000000', '111111', '222222'].find(
    (token) => new TOTP({ secret }).validate({ token, window: 2 }) === null,
  );

/** For a test that names steps, which must not change under it. */
export const earlyInStep = () => until(() => Date.now() % 30_000 < 25_000);

export async function verifiedUser(monban, fields = {}) {
  const user = await monban.signUp(fields);
  await monban.db.query('UPDATE monban.users SET email_verified = true WHERE id = $1', user.userId);
  return user;
}

/** Gives a signed-in user an app, as if that had been a while ago. They keep `secret` and `recoveryCodes`. */
export async function addTotp(monban, user) {
  const { secret } = await succeeded(user.post('/users/me/totp'));
  const { recoveryCodes } = await succeeded(
    user.post('/users/me/totp/confirm', { code: codeOf(secret) }),
  );
  await monban.db.query(
    'UPDATE monban.totp_secrets SET last_step = 0 WHERE user_id = $1',
    user.userId,
  );
  return Object.assign(user, { secret, recoveryCodes });
}

export const userWithTotp = async (monban, fields?) =>
  addTotp(monban, await verifiedUser(monban, fields));

export async function addPasskey(user, traits?, name?) {
  const key = new Authenticator(traits);
  const { options } = await succeeded(user.post('/users/me/passkeys/options'));
  const added = await succeeded(
    user.post('/users/me/passkeys', { passkey: key.create(options), name }),
  );
  return Object.assign(key, { added });
}

/** The challenge in an answer that must be `mfa_required`. */
export async function challengeIn(pending) {
  const response = await pending;
  expect(outcomeOf(response)).toBe('403 mfa_required');
  expect(response.headers['set-cookie']).toBeUndefined();
  const { mfaToken, methods, enrol } = response.body;
  return { mfaToken, methods, enrol };
}

/** A new device that has given the password, and can `answer` the challenge. */
export async function halfSignedIn(monban, { email }, more = {}) {
  const client = monban.client();
  const challenge = await challengeIn(client.login(email, PASSWORD, more));
  const answer = (fields) =>
    client.post('/auth/mfa/verify', { mfaToken: challenge.mfaToken, ...fields });
  return Object.assign(client, challenge, { answer });
}

export async function enrolWith(client, mfaToken, more = {}) {
  const { secret } = await succeeded(client.post('/users/me/totp', { mfaToken, ...more }));
  return succeeded(client.post('/auth/mfa/verify', { mfaToken, code: codeOf(secret) }));
}

export const requireMfa = (admin, requireMfa = true) =>
  succeeded(admin.patch(`/admin/tenants/${admin.tenantId}`, { requireMfa }));

export const ageSession = ({ db }, { sessionId }) =>
  db.query(
    `UPDATE monban.sessions SET created_at = now() - interval '1 hour' WHERE id = $1`,
    sessionId,
  );

export const remove = (user, path, body?) => user.send('DELETE', path, body);

import { randomUUID } from 'node:crypto';
import { useAdministration } from '../admin/support.js';
import { METHODS, outcome, PASSWORD, succeeded } from '../support/index.js';
import { Authenticator } from './authenticator.js';
import {
  addPasskey,
  addTotp,
  ageSession,
  codeOf,
  halfSignedIn,
  remove,
  userWithTotp,
  verifiedUser,
} from './support.js';

const NONE = { totp: null, passkeys: [], recoveryCodesLeft: 0 };

const CHANGES = [
  ['POST', '/users/me/totp'],
  ['POST', '/users/me/passkeys/options'],
  ['POST', '/users/me/recovery-codes'],
  ['DELETE', `/users/me/passkeys/${randomUUID()}`],
  ['DELETE', '/users/me/totp'],
];

async function tryEach(user, body?) {
  const outcomes = [];
  for (const [verb, path] of CHANGES) outcomes.push(await outcome(user.send(verb, path, body)));
  return [...new Set(outcomes)];
}

describe.each(METHODS)('changing factors (%s)', (method) => {
  const monban = useAdministration({ 'auth.method': method });
  const factorsOf = ({ userId }) => succeeded(monban.root.get(`/admin/users/${userId}/factors`));
  const tryCode = async (user, code) =>
    outcome((await halfSignedIn(monban, user)).answer({ code }));

  it('needs a verified address', async () => {
    expect(await tryEach(await monban.signUp())).toEqual(['403 email_not_verified']);
  });

  it('needs a recent sign-in or the password, and each refusal is audited', async () => {
    const user = await userWithTotp(monban);
    await ageSession(monban, user);

    expect(await tryEach(user)).toEqual(['403 reauthentication_required']);
    expect(await tryEach(user, { password: 'wrong' })).toEqual(['401 invalid_credentials']);
    expect(await tryEach(user, { password: PASSWORD })).toEqual(['200', '404 not_found', '204']);
    expect(
      (await monban.events(user, 'recovery_codes_replaced')).map(({ reason }) => reason),
    ).toEqual(['reauthentication_required', 'wrong_password', null]);
  });

  it('needs the factor itself in a session that has never shown one', async () => {
    const early = await verifiedUser(monban);
    const { options } = await succeeded(early.post('/users/me/passkeys/options'));
    const { secret } = await addTotp(monban, await monban.signIn(early.email));

    expect(await tryEach(early, { password: PASSWORD })).toEqual(['403 mfa_required']);
    expect(
      await outcome(
        early.post('/users/me/passkeys', { passkey: new Authenticator().create(options) }),
      ),
    ).toBe('403 mfa_required');
    const { mfaToken } = await succeeded(early.post('/auth/mfa/challenge'));
    await succeeded(early.post('/auth/mfa/verify', { mfaToken, code: codeOf(secret) }));
    expect(await outcome(remove(early, '/users/me/totp'))).toBe('204');
  });

  if (method === 'session') {
    it('needs the CSRF token', async () => {
      const user = await verifiedUser(monban);

      expect(await outcome(user.post('/users/me/totp', {}, { 'x-csrf-token': undefined }))).toBe(
        '403 csrf_failed',
      );
    });
  }

  it('keeps the old app until the new one is confirmed', async () => {
    const user = await userWithTotp(monban);
    const { secret } = await succeeded(user.post('/users/me/totp'));

    expect(await tryCode(user, codeOf(secret))).toBe('401 otp_invalid');
    expect(await tryCode(user, codeOf(user.secret))).toBe('200');
    await succeeded(user.post('/users/me/totp/confirm', { code: codeOf(secret) }));
    expect(await tryCode(user, codeOf(user.secret, 1))).toBe('401 otp_invalid');
    expect(await tryCode(user, codeOf(secret, 1))).toBe('200');
  });

  it('replaces recovery codes, which go with the last factor', async () => {
    const user = await userWithTotp(monban);
    const { added } = await addPasskey(user);
    const { recoveryCodes } = await succeeded(user.post('/users/me/recovery-codes'));
    await succeeded(remove(user, '/users/me/totp'));

    expect(await tryCode(user, user.recoveryCodes[0])).toBe('401 otp_invalid');
    expect(await tryCode(user, recoveryCodes[0])).toBe('200');
    await succeeded(remove(user, `/users/me/passkeys/${added.id}`));
    expect(await factorsOf(user)).toEqual(NONE);
    expect(await outcome(user.post('/users/me/recovery-codes'))).toBe('409 no_factor');
    expect(await outcome(monban.client().login(user.email))).toBe('200');
  });

  it.each([
    [
      'en',
      [
        'An authenticator app was added',
        'A passkey was added',
        'New recovery codes',
        'An authenticator app was removed',
        'An administrator has removed',
      ],
    ],
    ['ja', ['認証アプリが追加', 'パスキーが追加', '再発行', '認証アプリが削除', '管理者が']],
  ])('tells the user by mail (%s)', async (locale, phrases) => {
    const user = await verifiedUser(monban, { locale });
    const texts = [];
    for (const change of [
      () => addTotp(monban, user),
      () => addPasskey(user),
      () => user.post('/users/me/recovery-codes'),
      () => remove(user, '/users/me/totp'),
      () => monban.root.delete(`/admin/users/${user.userId}/factors`),
    ]) {
      await change();
      texts.push((await monban.inbox.next(user.email)).text);
    }

    expect(texts).toEqual(phrases.map((phrase) => expect.stringContaining(phrase)));
  });

  it("lets a system admin reset a user's, which ends their sessions and challenges", async () => {
    const user = await userWithTotp(monban);
    await addPasskey(user);
    const { answer } = await halfSignedIn(monban, user);

    expect(await outcome(monban.root.delete(`/admin/users/${user.userId}/factors`))).toBe('204');
    expect(await factorsOf(user)).toEqual(NONE);
    expect(await outcome(user.get('/probe'))).toBe('401 session_revoked');
    expect(await outcome(answer({ code: codeOf(user.secret) }))).toBe('401 mfa_expired');
    expect(await outcome(monban.client().login(user.email))).toBe('200');
    expect(await monban.events(user, 'factors_reset')).toMatchObject([
      { actor_id: monban.root.userId },
    ]);
    expect(await outcome(monban.root.get(`/admin/users/${randomUUID()}/factors`))).toBe(
      '404 not_found',
    );
  });

  it('holds a system admin to the same rules for their own', async () => {
    const early = await verifiedUser(monban);
    await succeeded(monban.root.patch(`/admin/users/${early.userId}`, { isSystemAdmin: true }));
    await addTotp(monban, await monban.signIn(early.email));

    expect(await outcome(early.delete(`/admin/users/${early.userId}/factors`))).toBe(
      '403 mfa_required',
    );
  });
});

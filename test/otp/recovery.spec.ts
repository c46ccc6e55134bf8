import { jest } from '@jest/globals';
import { PasswordHasher } from '../../src/auth/index.js';
import { Database } from '../../src/database/index.js';
import { SetupLinks } from '../../src/otp/index.js';
import { UsersService } from '../../src/users/index.js';
import {
  inParallel,
  METHODS,
  newEmail,
  outcome,
  succeeded,
  tally,
  useMonban,
} from '../support/index.js';
import { codesOf, NEW_PASSWORD, NO_COOLDOWN } from './codes.js';

describe.each(METHODS)('resetting a password (%s)', (method) => {
  const monban = useMonban({ 'auth.method': method, 'auth.lockout.attempts': 2, ...NO_COOLDOWN });
  const { mailed, verify, follow, reset, isValid, pass, provenUser } = codesOf(monban);
  const ask = (email) => monban.client().post('/auth/password-reset-request', { email });
  const resetMail = (email) => succeeded(ask(email)).then(() => monban.inbox.next(email));
  const login = (email, password?) => outcome(monban.client().login(email, password));

  it('takes the token of the mailed link, and ends every session', async () => {
    const user = await provenUser();
    const { link, token } = await resetMail(user.email);

    expect(link).toBe(`http://localhost:3000/ui/reset-password?token=${token}`);
    expect([await isValid(token), await isValid(token)]).toEqual([true, true]);
    expect(await outcome(reset(token))).toBe('204');
    expect(await isValid(token)).toBe(false);
    expect((await user.get('/users/me')).body).toMatchObject({ reason: 'password_reset' });
    expect(await login(user.email)).toBe('401 invalid_credentials');
    expect(await login(user.email, NEW_PASSWORD)).toBe('200');
    expect(await monban.events(user, 'password_reset')).toMatchObject([
      { outcome: 'success', details: { sessionIds: [user.sessionId] } },
    ]);
  });

  it('answers the same for an unknown address', async () => {
    for (const email of [(await provenUser()).email, newEmail()]) {
      const { status, body } = await ask(email);
      expect([status, body]).toEqual([202, { expiresIn: 1800, resendAfter: 0 }]);
    }
  });

  it.each([
    ['code', (email, { code }) => verify(email, code, { purpose: 'PASSWORD_RESET' })],
    ['link', (_, { token }) => follow(token)],
  ])('trades the %s for a token that no later request cancels', async (_, trade) => {
    const { email } = await provenUser();
    const mail = await mailed(email, 'PASSWORD_RESET');
    const { body, headers } = await trade(email, mail);

    expect(body).toEqual({ resetToken: expect.any(String) });
    expect(headers['set-cookie']).toBeUndefined();
    expect(await isValid(mail.token)).toBe(false);
    expect(await outcome(follow(body.resetToken))).toBe('401 otp_invalid');
    await resetMail(email);
    expect(await outcome(reset(body.resetToken))).toBe('204');
  });

  it('lets one of many parallel resets win', async () => {
    const { email } = await provenUser();
    const { token } = await resetMail(email);
    const responses = await inParallel(6, (i) => reset(token, `password number ${i}`));
    const winner = responses.findIndex(({ status }) => status === 204);

    expect(tally(responses)).toEqual({ 204: 1, '401 otp_invalid': 5 });
    expect(await login(email, `password number ${winner}`)).toBe('200');
  });

  it('lifts a lockout, and voids the other codes', async () => {
    const { email } = await provenUser();
    const signInMail = await mailed(email);
    await inParallel(2, () => login(email, 'a wrong guess'));
    expect(await login(email)).toBe('429 rate_limited');
    await succeeded(reset((await resetMail(email)).token));

    expect(await login(email, NEW_PASSWORD)).toBe('200');
    expect(await outcome(follow(signInMail.token))).toBe('401 otp_invalid');
  });

  it('spends no token on a short password, and no hash on a bad token', async () => {
    const { token } = await resetMail((await provenUser()).email);
    const hash = jest.spyOn(monban.app.get(PasswordHasher), 'hash');

    expect(await outcome(reset(token, 'short'))).toBe('400 validation_failed');
    expect(await outcome(reset(`${token}x`))).toBe('401 otp_invalid');
    expect(hash).not.toHaveBeenCalled();
    expect(await isValid(token)).toBe(true);
    hash.mockRestore();
  });

  it('keeps a link for auth.resetTtl', async () => {
    const { token } = await resetMail((await provenUser()).email);
    await pass(1700);
    expect(await isValid(token)).toBe(true);
    await pass(100);
    expect(await outcome(reset(token))).toBe('401 otp_invalid');
  });

  it('lets a user who was created without a password choose one, for a week', async () => {
    const email = newEmail();
    await monban.app.get(Database).transaction(async (tx) => {
      const user = await monban.app.get(UsersService).create(tx, { email, origin: 'admin' }, null);
      await monban.app.get(SetupLinks).send(tx, user);
    });
    const { token } = await monban.inbox.next(email);
    await resetMail(email);
    await pass(6 * 86_400);

    expect(await outcome(follow(token))).toBe('401 otp_invalid');
    expect(await outcome(reset(token))).toBe('204');
    expect((await monban.client().login(email, NEW_PASSWORD)).body.user.emailVerified).toBe(true);
  });
});

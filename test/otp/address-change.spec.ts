import {
  inParallel,
  METHODS,
  newEmail,
  outcome,
  PASSWORD,
  succeeded,
  tally,
  useMonban,
} from '../support/index.js';
import { codesOf, NEW_PASSWORD, wrongFor } from './codes.js';

describe.each(METHODS)('changing an address (%s)', (method) => {
  const monban = useMonban({ 'auth.method': method, 'auth.otp.dailySends': 3 });
  const { mailed, follow, pass, provenUser } = codesOf(monban);
  const ask = (user, body) => user.post('/users/me/email', body);
  const confirm = (user, body) => user.post('/users/me/email/confirm', body);
  const addressOf = async (user) => (await user.get('/users/me')).body.email;

  async function changeMail(user, email = newEmail()) {
    await succeeded(ask(user, { email }));
    return { ...(await monban.inbox.next(email)), email };
  }

  it.each([
    ['otpCode', 'code'],
    ['code', 'code'],
    ['token', 'token'],
  ])('takes effect once %s proves the new one, and tells the old one', async (field, part) => {
    const user = await monban.signUp();
    const mail = await changeMail(user);
    const { email } = mail;
    expect(mail.link).toBe(`http://localhost:3000/ui/confirm-email?token=${mail.token}`);
    expect(await addressOf(user)).toBe(user.email);

    const changed = await succeeded(confirm(user, { [field]: mail[part] }));
    expect(changed).toMatchObject({ email, emailVerified: true });
    expect(await addressOf(user)).toBe(email);
    expect((await monban.inbox.next(user.email)).text).toContain(email);
    expect(await outcome(monban.client().login(email))).toBe('200');
    expect(await outcome(monban.client().login(user.email))).toBe('401 invalid_credentials');
    expect(await monban.events(user, 'email_changed')).toHaveLength(1);
  });

  it('needs the password unless the sign-in is recent', async () => {
    const user = await provenUser();
    const age = `UPDATE monban.sessions SET created_at = now() - interval '10 minutes' WHERE id = $1`;
    await monban.db.query(age, user.sessionId);
    await succeeded(user.post('/auth/refresh'));
    const attempt = (password?) => outcome(ask(user, { newEmail: newEmail(), password }));

    expect(await attempt()).toBe('403 reauthentication_required');
    expect(await attempt('not it')).toBe('401 invalid_credentials');
    expect(await attempt(PASSWORD)).toBe('202');
  });

  it('refuses a missing or unchanged address, and a confirmation without a code', async () => {
    const user = await provenUser();
    const calls = [ask(user, {}), ask(user, { email: user.email }), confirm(user, {})];

    expect(tally(await Promise.all(calls))).toEqual({ '400 validation_failed': 3 });
  });

  it('works only for the user who asked, and signs nobody in', async () => {
    const [user, other] = await inParallel(2, provenUser);
    const { code, token } = await changeMail(user);
    const misuses = [confirm(other, { token }), confirm(other, { code }), follow(token)];

    expect(tally(await Promise.all(misuses))).toEqual({ '401 otp_invalid': 3 });
    expect(await outcome(confirm(user, { token }))).toBe('200');
  });

  it('allows three guesses, and one use', async () => {
    const user = await provenUser();
    const { code, token } = await changeMail(user);
    await inParallel(5, () => confirm(user, { code: wrongFor(code) }));

    expect(await outcome(confirm(user, { code }))).toBe('401 otp_invalid');
    expect(tally(await inParallel(5, () => confirm(user, { token })))).toEqual({
      200: 1,
      '401 otp_invalid': 4,
    });
  });

  it('says that an address is taken only to someone who has proven it', async () => {
    const users = await inParallel(2, provenUser);
    const first = await changeMail(users[0]);
    await pass(60);
    const mails = [first, await changeMail(users[1], first.email)];
    const responses = await inParallel(2, (i) => confirm(users[i], { token: mails[i].token }));

    expect(tally(responses)).toEqual({ 200: 1, '409 email_taken': 1 });
    await pass(60);
    expect(await outcome(ask(await provenUser(), { email: first.email }))).toBe('202');
  });

  it("lets a mistyped address be corrected at once, within the user's daily cap", async () => {
    const user = await provenUser();
    const mistyped = await changeMail(user);
    expect(await outcome(ask(user, { email: mistyped.email }))).toBe('429 rate_limited');
    const responses = await inParallel(4, () => ask(user, { email: newEmail() }));

    expect(tally(responses)).toEqual({ 202: 2, '429 rate_limited': 2 });
    expect(await outcome(confirm(user, { token: mistyped.token }))).toBe('401 otp_invalid');
  });

  it('voids what was sent to the old address, even if the user goes back to it', async () => {
    const user = await provenUser();
    const { token } = await mailed(user.email);
    await succeeded(confirm(user, { token: (await changeMail(user)).token }));
    await monban.inbox.next(user.email);
    await succeeded(confirm(user, { token: (await changeMail(user, user.email)).token }));

    expect(await outcome(follow(token))).toBe('401 otp_invalid');
  });

  it('is called off by a new password', async () => {
    const user = await provenUser();
    const { token } = await changeMail(user);
    const change = { currentPassword: PASSWORD, newPassword: NEW_PASSWORD };
    await succeeded(user.put('/users/me/password', change));

    expect(await outcome(confirm(user, { token }))).toBe('401 otp_invalid');
  });

  it('gives a first address to a user who has none', async () => {
    const user = await monban.signUp();
    await monban.db.query('UPDATE monban.users SET email = NULL WHERE id = $1', user.userId);
    const { code, email } = await changeMail(user);

    expect((await confirm(user, { code })).body.email).toBe(email);
  });
});

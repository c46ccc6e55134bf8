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
import { codesOf, NEW_PASSWORD, NO_COOLDOWN, wrongFor } from './codes.js';

describe.each(METHODS)('signing in with a code (%s)', (method) => {
  const monban = useMonban({ 'auth.method': method, ...NO_COOLDOWN });
  const { request, mailed, verify, follow, reset, pass, provenUser } = codesOf(monban);

  it('answers as password sign-in does, with its own amr, and reaches /users/me', async () => {
    const { email, userId } = await provenUser();
    const sent = await request(` ${email.toUpperCase()} `);
    const { code } = await monban.inbox.next(email);
    const client = monban.client();
    const byCode = await verify(email, code, { deviceId: 'kiosk' }, client);
    const byPassword = await monban.client().login(email);
    const cookiesOf = ({ headers }) => headers['set-cookie'].map((each) => each.split('=')[0]);

    expect([sent.status, sent.body]).toEqual([202, { expiresIn: 300, resendAfter: 0 }]);
    expect(code).toMatch(/^\d{6}$/);
    expect(byCode.status).toBe(200);
    expect(Object.keys(byCode.body)).toEqual(Object.keys(byPassword.body));
    expect(cookiesOf(byCode)).toEqual(cookiesOf(byPassword));
    expect(byCode.body.session.amr).toEqual(['otp']);
    expect((await client.get('/users/me')).body.userId).toBe(userId);
    expect((await client.get('/users/me/sessions')).body[0].deviceId).toBe('kiosk');
  });

  it('signs in by link, which opening does not spend', async () => {
    const { email, userId } = await provenUser();
    const { link, token } = await mailed(email);
    await monban.client().get(link.replace('http://localhost:3000', ''));
    await monban.client().get(`/auth/otp/magic-verify?token=${token}`);

    expect(link).toBe(`http://localhost:3000/ui/confirm?token=${token}&purpose=LOGIN`);
    expect((await succeeded(follow(token))).user.userId).toBe(userId);
  });

  it('gives code and link one use between them, however many try at once', async () => {
    const { email } = await provenUser();
    const { code, token } = await mailed(email);
    const responses = await inParallel(10, (i) => (i % 2 ? follow(token) : verify(email, code)));

    expect(tally(responses)).toEqual({ 200: 1, '401 otp_invalid': 9 });
  });

  it('takes the right code at the third attempt', async () => {
    const { email } = await provenUser();
    const { code } = await mailed(email);
    await inParallel(2, () => verify(email, wrongFor(code)));

    expect(await outcome(verify(email, code))).toBe('200');
  });

  it('compares three of any number of parallel guesses, and leaves the link working', async () => {
    const user = await provenUser();
    const { code, token } = await mailed(user.email);
    const responses = await inParallel(25, () => verify(user.email, wrongFor(code)));
    const events = await monban.events(user, 'otp_verified');

    expect(tally(responses)).toEqual({ '401 otp_invalid': 25 });
    expect(events.filter(({ reason }) => reason === 'wrong_code')).toHaveLength(3);
    expect(await outcome(verify(user.email, code))).toBe('401 otp_invalid');
    expect(await outcome(follow(token))).toBe('200');
  });

  it('cancels the old code and link when a new one is sent', async () => {
    const { email } = await provenUser();
    const old = await mailed(email);
    await succeeded(monban.client().post('/auth/otp/resend', { email, purpose: 'LOGIN' }));
    const { code } = await monban.inbox.next(email);

    expect(await outcome(follow(old.token))).toBe('401 otp_invalid');
    expect(await outcome(verify(email, old.code))).toBe('401 otp_invalid');
    expect(await outcome(verify(email, code))).toBe('200');
  });

  it('keeps a code and link to their purpose and their address', async () => {
    const [{ email }, other] = await inParallel(2, provenUser);
    const { code, token } = await mailed(email);
    const forReset = { purpose: 'PASSWORD_RESET' };
    const misuses = [
      verify(email, code, forReset),
      verify(other.email, code),
      follow(token, forReset),
      reset(token),
    ];

    expect(tally(await Promise.all(misuses))).toEqual({ '401 otp_invalid': 4 });
    expect(await outcome(verify(email, code))).toBe('200');
  });

  it('starts in the tenant asked for, and keeps the code if that is refused', async () => {
    const [user, owner] = await inParallel(2, provenUser);
    const { tenantId } = owner;
    const { code } = await mailed(user.email);

    expect(await outcome(verify(user.email, code, { tenantId }))).toBe('403 forbidden');
    await monban.join(user, tenantId);
    const auth = await succeeded(verify(user.email, code, { tenantId }));
    expect(auth.currentTenant.tenantId).toBe(tenantId);
  });

  const update = (user, change) =>
    monban.db.query(`UPDATE monban.users SET ${change} WHERE id = $1`, user.userId);
  const change = { currentPassword: PASSWORD, newPassword: NEW_PASSWORD };

  it.each([
    ['five minutes have passed', () => pass(300)],
    ['the password has changed', (user) => succeeded(user.put('/users/me/password', change))],
    ['the address has been changed', (user) => update(user, `email = '${newEmail()}'`)],
    ['the user is deactivated', (user) => update(user, 'is_active = false')],
  ])('refuses code and link once %s', async (_, happen) => {
    const user = await provenUser();
    const { code, token } = await mailed(user.email);
    await happen(user);

    expect(await outcome(verify(user.email, code))).toBe('401 otp_invalid');
    expect(await outcome(follow(token))).toBe('401 otp_invalid');
  });

  it('audits requests and verifications', async () => {
    const user = await provenUser();
    const { code, token } = await mailed(user.email);
    await verify(user.email, wrongFor(code));
    await follow(token);

    expect(await monban.events(user, 'otp_requested')).toMatchObject([
      { outcome: 'success', details: { purpose: 'LOGIN' } },
    ]);
    expect(await monban.events(user, 'otp_verified')).toMatchObject([
      { outcome: 'failure', reason: 'wrong_code', details: { via: 'code' } },
      { outcome: 'success', details: { via: 'link', purpose: 'LOGIN' } },
    ]);
  });
});

import {
  inParallel,
  METHODS,
  outcome,
  PASSWORD,
  SECRET,
  succeeded,
  tally,
  useMonban,
  useServers,
} from '../support/index.js';
import {
  addTotp,
  challengeIn,
  codeOf,
  earlyInStep,
  halfSignedIn,
  userWithTotp,
  verifiedUser,
  wrongCodeOf,
} from './support.js';

describe.each(METHODS)('an authenticator app (%s)', (method) => {
  const monban = useMonban({ 'auth.method': method });
  const tryCode = async (user, code) =>
    outcome((await halfSignedIn(monban, user)).answer({ code }));

  it('is a factor only once its first code is confirmed, which counts for that session', async () => {
    const user = await verifiedUser(monban);
    const { secret, uri } = await succeeded(user.post('/users/me/totp'));
    const confirm = (code) => user.post('/users/me/totp/confirm', { code });

    expect(uri).toContain(`otpauth://totp/Monban:${encodeURIComponent(user.email)}?`);
    expect(new URL(uri).searchParams.get('secret')).toBe(secret);
    expect(await outcome(confirm(wrongCodeOf(secret)))).toBe('401 otp_invalid');
    expect(await outcome(monban.client().login(user.email))).toBe('200');

    const code = codeOf(secret);
    expect(tally(await inParallel(4, () => confirm(code)))).toEqual({
      200: 1,
      '401 otp_invalid': 3,
    });
    expect((await user.get('/auth/me')).body.session.amr).toEqual(['pwd', 'otp', 'mfa']);
    expect((await user.get('/users/me/factors')).body).toEqual({
      totp: { createdAt: expect.any(String) },
      passkeys: [],
      recoveryCodesLeft: 10,
    });
    expect(await tryCode(user, code)).toBe('401 otp_invalid');
  });

  it('finishes the sign-in with the tenant and device that it began with', async () => {
    const [user, { tenantId }] = [await userWithTotp(monban), await monban.signUp()];
    await monban.join(user, tenantId);
    const device = await halfSignedIn(monban, user, { tenantId, deviceId: 'phone' });

    expect(device).toMatchObject({ methods: ['totp', 'recovery_code'], enrol: false });
    expect(
      await outcome(device.get('/probe', { authorization: `Bearer ${device.mfaToken}` })),
    ).toMatch(/^401/);
    expect(await succeeded(device.answer({ code: codeOf(user.secret) }))).toMatchObject({
      currentTenant: { tenantId },
      session: { amr: ['pwd', 'otp', 'mfa'] },
    });
    expect((await device.get('/users/me/sessions')).body[0].deviceId).toBe('phone');
    expect((await monban.events(user, 'login')).at(-1).details.amr).toEqual(['pwd', 'otp', 'mfa']);
    expect(await monban.events(user, 'mfa_challenged')).toHaveLength(1);
  });

  it('may be one step early or late, and never goes back a step', async () => {
    const user = await userWithTotp(monban);
    await earlyInStep();
    const outcomes = [];
    for (const steps of [-2, 2, -1, 1, 0])
      outcomes.push(await tryCode(user, codeOf(user.secret, steps)));

    expect(outcomes).toEqual([
      '401 otp_invalid',
      '401 otp_invalid',
      '200',
      '200',
      '401 otp_invalid',
    ]);
  });

  it.each([
    ['a code', (user) => codeOf(user.secret)],
    ['a recovery code', (user) => user.recoveryCodes[0]],
  ])('takes %s once, however many devices give it together', async (_, pick) => {
    const user = await userWithTotp(monban);
    const devices = await inParallel(6, () => halfSignedIn(monban, user));
    const code = pick(user);

    expect(tally(await Promise.all(devices.map(({ answer }) => answer({ code }))))).toEqual({
      200: 1,
      '401 otp_invalid': 5,
    });
  });

  it('takes a token once, and spends no code on the calls that lose', async () => {
    const user = await userWithTotp(monban);
    const { answer } = await halfSignedIn(monban, user);

    expect(
      tally(await inParallel(5, (index) => answer({ code: user.recoveryCodes[index] }))),
    ).toEqual({ 200: 1, '401 mfa_expired': 4 });
    expect((await user.get('/users/me/factors')).body.recoveryCodesLeft).toBe(9);
    expect(await monban.events(user, 'recovery_code_used')).toHaveLength(1);
  });

  it('reads codes as people type them, and uses no attempt on what is no code', async () => {
    const user = await userWithTotp(monban);
    const { answer } = await halfSignedIn(monban, user);
    for (const code of [
      undefined,
      null,
      '',
      '12345',
      '<b>123</b>',
      1.5,
      ['123456'],
      'x'.repeat(99),
    ]) {
      expect(await outcome(answer({ code }))).toBe('400 validation_failed');
    }
    const wide = codeOf(user.secret).replace(/\d/g, (digit) => `${'０１２３４５６７８９'[digit]} `);

    expect(await outcome(answer({ code: wide }))).toBe('200');
    expect(await tryCode(user, Number(codeOf(user.secret, 1)))).toBe('200');
    expect(
      await tryCode(user, ` ${user.recoveryCodes[0].toUpperCase().replaceAll('0', 'O')}\n`),
    ).toBe('200');
  });

  it("takes nobody else's codes", async () => {
    const [user, other] = await inParallel(2, () => userWithTotp(monban));

    expect(await tryCode(user, other.recoveryCodes[0])).toBe('401 otp_invalid');
  });

  it('allows a token five guesses, however many come at once', async () => {
    const user = await userWithTotp(monban);
    const { answer } = await halfSignedIn(monban, user);

    expect(tally(await inParallel(12, () => answer({ code: wrongCodeOf(user.secret) })))).toEqual({
      '401 otp_invalid': 5,
      '401 mfa_expired': 7,
    });
    expect(await outcome(answer({ code: codeOf(user.secret) }))).toBe('401 mfa_expired');
    const failures = (await monban.events(user, 'login')).filter(
      ({ reason }) => reason === 'wrong_code',
    );
    expect(failures).toHaveLength(5);
  });

  it('allows a user ten guesses across tokens, which an admin gives back and a password does not', async () => {
    const user = await userWithTotp(monban);
    const devices = await inParallel(14, () => halfSignedIn(monban, user));
    const guesses = await Promise.all(
      devices.map(({ answer }) => answer({ code: wrongCodeOf(user.secret) })),
    );

    expect(tally(guesses)).toEqual({ '401 otp_invalid': 10, '429 rate_limited': 4 });
    expect(await tryCode(user, codeOf(user.secret))).toBe('429 rate_limited');
    await succeeded((await monban.admin()).post(`/admin/users/${user.userId}/unlock`));
    expect(await tryCode(user, codeOf(user.secret))).toBe('200');
  });

  it('counts known browsers apart, and together, so a stolen password locks none out', async () => {
    const user = await verifiedUser(monban);
    const other = await monban.signIn(user.email);
    const { secret } = await addTotp(monban, user);
    const answerOn = async (client, code) => {
      const { mfaToken } = await challengeIn(client.login(user.email, PASSWORD));
      return outcome(client.post('/auth/mfa/verify', { mfaToken, code }));
    };

    await inParallel(10, () => tryCode(user, wrongCodeOf(secret)));
    expect(await tryCode(user, codeOf(secret))).toBe('429 rate_limited');
    expect(await answerOn(user, codeOf(secret))).toBe('200');

    await inParallel(10, () => answerOn(other, wrongCodeOf(secret)));
    expect(await answerOn(user, codeOf(secret, 1))).toBe('429 rate_limited');
    await succeeded((await monban.admin()).post(`/admin/users/${user.userId}/unlock`));
    expect(await answerOn(user, codeOf(secret, 1))).toBe('200');
  });

  it('gives no token to a user who has nothing to answer it with', async () => {
    const user = await verifiedUser(monban);
    expect(await outcome(user.post('/auth/mfa/challenge'))).toBe('409 no_factor');
  });

  it.each([
    [
      'a new password',
      (user) =>
        user.put('/users/me/password', {
          currentPassword: PASSWORD,
          newPassword: 'another password',
        }),
    ],
    ['logout-all', (user) => user.post('/users/me/logout-all')],
    ['a change of factors', (user) => user.post('/users/me/recovery-codes')],
    [
      'a new address',
      (user, root) => root.patch(`/admin/users/${user.userId}`, { email: `new-${user.email}` }),
    ],
    [
      'deactivation, even if that is undone',
      async (user, root) => {
        await root.patch(`/admin/users/${user.userId}`, { isActive: false });
        return root.patch(`/admin/users/${user.userId}`, { isActive: true });
      },
    ],
  ])('voids a token after %s', async (_, change) => {
    const user = await userWithTotp(monban);
    const { answer } = await halfSignedIn(monban, user);
    await succeeded(change(user, await monban.admin()));

    expect(await outcome(answer({ code: codeOf(user.secret) }))).toBe('401 mfa_expired');
  });

  it('voids a token after five minutes', async () => {
    const user = await userWithTotp(monban);
    const { answer } = await halfSignedIn(monban, user);
    await monban.db.query(
      `UPDATE monban.mfa_challenges SET expires_at = expires_at - interval '5 minutes'`,
    );

    expect(await outcome(answer({ code: codeOf(user.secret) }))).toBe('401 mfa_expired');
  });

  it('leaves no secret, code or token in a dump', async () => {
    const user = await userWithTotp(monban);
    const { mfaToken } = await halfSignedIn(monban, user);
    const [code] = user.recoveryCodes;
    const dump = await monban.db.dump();

    for (const secret of [user.secret, mfaToken, code, code.replaceAll('-', '')])
      expect(dump).not.toContain(secret);
  });
});

describe('an authenticator app', () => {
  const start = useServers();

  it("has a day's cap on guesses, past which a recovery code still works", async () => {
    const monban = await start({ 'auth.mfa.dailyGuesses': 2 });
    const user = await userWithTotp(monban);
    const { answer } = await halfSignedIn(monban, user);
    await inParallel(2, () => answer({ code: wrongCodeOf(user.secret) }));
    const refused = await answer({ code: codeOf(user.secret) });

    expect(refused.status).toBe(429);
    expect(Number(refused.headers['retry-after'])).toBeGreaterThan(80_000);
    expect(await outcome(answer({ code: user.recoveryCodes[0] }))).toBe('200');
  });

  it('outlives a change of auth.secret, as recovery codes do', async () => {
    const monban = await start();
    const user = await userWithTotp(monban);
    await monban.restart({ 'auth.secret': `new ${SECRET}`, 'auth.previousSecrets': [SECRET] });
    await monban.restart({ 'auth.previousSecrets': [] });

    for (const code of [codeOf(user.secret), user.recoveryCodes[0]]) {
      expect(await outcome((await halfSignedIn(monban, user)).answer({ code }))).toBe('200');
    }
  });
});

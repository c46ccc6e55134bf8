import {
  inParallel,
  METHODS,
  newEmail,
  outcome,
  PASSWORD,
  tally,
  useMonban,
  useServers,
} from '../support/index.js';

describe.each(METHODS)('guessing passwords (%s)', (method) => {
  const monban = useMonban({ 'auth.method': method });
  const start = useServers({ 'auth.method': method, 'rateLimit.enabled': true });
  const guess = (name, times, client = monban.client()) =>
    inParallel(times, () => client.login(name, 'a guess'));

  it.each(['a real', 'an unknown'])(
    'makes %s account wait 15 minutes after 10 wrong ones',
    async (kind) => {
      const email = kind === 'a real' ? (await monban.signUp()).email : newEmail();

      expect(tally(await guess(email, 30))).toEqual({
        '401 invalid_credentials': 10,
        '429 rate_limited': 20,
      });

      const { status, headers } = await monban.client().login(email);
      expect(status).toBe(429);
      expect(Number(headers['retry-after'])).toBeGreaterThan(840);
      expect(Number(headers['retry-after'])).toBeLessThanOrEqual(900);
    },
  );

  it('counts an account’s address and username together, however they are typed', async () => {
    const { email } = await monban.signUp({ username: 'counted' });
    await guess(` ${email.toUpperCase()}`, 5);
    await guess('Counted', 5);

    expect(await outcome(monban.client().login(email))).toBe('429 rate_limited');
  });

  it('lets the user in again when the wait is over', async () => {
    const { email } = await monban.signUp();
    await guess(email, 10);
    await monban.db.query(`UPDATE monban.counters SET expires_at = now()`);

    expect(tally(await guess(email, 1))).toEqual({ '401 invalid_credentials': 1 });
    expect(await outcome(monban.client().login(email))).toBe('200');
  });

  it('never counts a right password, and forgives earlier typos', async () => {
    const { email } = await monban.signUp();
    await guess(email, 9);

    expect(tally(await inParallel(30, () => monban.client().login(email)))).toEqual({ 200: 30 });
    expect(tally(await guess(email, 9))).toEqual({ '401 invalid_credentials': 9 });
  });

  it('lets a stranger neither end a session nor lock out a browser that has signed in before', async () => {
    const user = await monban.signUp();
    const stranger = await monban.signUp();
    await guess(user.email, 10, stranger);

    expect(await outcome(stranger.login(user.email))).toBe('429 rate_limited');
    expect(await outcome(user.get('/users/me'))).toBe('200');
    expect(await outcome(user.post('/auth/refresh'))).toBe('200');
    await user.post('/auth/logout');
    expect(await outcome(user.login(user.email))).toBe('200');
  });

  it('does not give a deactivated user’s password away through the counter', async () => {
    const { email, userId } = await monban.signUp();
    await monban.db.query('UPDATE monban.users SET is_active = false WHERE id = $1', userId);
    await guess(email, 9);

    expect(await outcome(monban.client().login(email))).toBe('401 invalid_credentials');
    expect(await outcome(monban.client().login(email))).toBe('429 rate_limited');
  });

  it('caps a known browser by its own counter', async () => {
    const user = await monban.signUp();

    expect(tally(await guess(user.email, 11, user))['429 rate_limited']).toBe(1);
    expect(await outcome(monban.client().login(user.email))).toBe('200');
  });

  it('forgets the other browsers when the password changes', async () => {
    const user = await monban.signUp();
    const former = await monban.signIn(user.email);
    await user.put('/users/me/password', {
      currentPassword: PASSWORD,
      newPassword: 'a new password',
    });
    await guess(user.email, 10);

    expect(await outcome(former.login(user.email, 'a new password'))).toBe('429 rate_limited');
    expect(await outcome(user.login(user.email, 'a new password'))).toBe('200');
  });

  it('caps guesses at the current password from a stolen session', async () => {
    const thief = await monban.signUp();
    const responses = await inParallel(12, (i) =>
      thief.put('/users/me/password', {
        currentPassword: `guess ${i}`,
        newPassword: 'a new password',
      }),
    );

    expect(tally(responses)).toEqual({ '401 invalid_credentials': 10, '429 rate_limited': 2 });
  });

  describe('by address', () => {
    const spray = (server, from) =>
      inParallel(5, (i) =>
        server.client({ 'x-forwarded-for': from(i) }).login(newEmail(), 'a guess'),
      );
    const CAPPED = { '401 invalid_credentials': 3, '429 rate_limited': 2 };
    const FREE = { '401 invalid_credentials': 5 };

    it.each([
      ['nobody is trusted', undefined, (i) => `203.0.113.${i}`, CAPPED],
      ['another proxy is trusted', '192.0.2.0/24', (i) => `203.0.113.${i}`, CAPPED],
      ['the proxy names different clients', 'loopback', (i) => `203.0.113.${i}`, FREE],
      ['one proxy is counted', 1, (i) => `203.0.113.${i}`, FREE],
      ['the client adds addresses of its own', true, (i) => `198.51.100.${i}, 203.0.113.9`, CAPPED],
      ['the proxy adds a port', 1, (i) => `203.0.113.9:400${i}`, CAPPED],
      ['the client moves within its IPv6 network', 1, (i) => `2001:db8:1:2::${i}`, CAPPED],
      ['the header is nonsense', 1, (i) => `unknown-${i}`, CAPPED],
    ])('counts the real client when %s', async (_, trustProxy, from, expected) => {
      const server = await start({ trustProxy, 'rateLimit.failuresPerAddress': 3 });
      expect(tally(await spray(server, from))).toEqual(expected);
    });

    it('does not count right passwords, nor hold back a known browser', async () => {
      const server = await start({ 'rateLimit.failuresPerAddress': 3 });
      const user = await server.signUp();

      expect(tally(await inParallel(8, () => server.client().login(user.email)))).toEqual({
        200: 8,
      });
      expect(tally(await spray(server, () => undefined))).toEqual(CAPPED);
      expect(await outcome(user.login(user.email))).toBe('200');
    });

    it('caps sign-ups across instances', async () => {
      const first = await start({ 'rateLimit.requestsPerAddress': 4 });
      const servers = [first, await start(first.settings, first.db)];
      const responses = await inParallel(10, (i) =>
        servers[i % 2].client().post('/auth/signup', { email: newEmail(), password: PASSWORD }),
      );

      expect(tally(responses)).toEqual({ 201: 4, '429 rate_limited': 6 });
      expect(responses.find(({ status }) => status === 429).headers['retry-after']).toMatch(
        /^\d+$/,
      );
    });
  });
});

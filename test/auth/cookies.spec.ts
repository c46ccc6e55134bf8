import {
  METHODS,
  newEmail,
  outcome,
  PASSWORD,
  succeeded,
  useMonban,
  useServers,
} from '../support/index.js';

/** The attributes of each cookie that a sign-up sets, without their lifetimes. */
async function cookiesFrom(server) {
  const { headers } = await server
    .client()
    .post('/auth/signup', { email: newEmail(), password: PASSWORD });
  const cookies = headers['set-cookie'].map((cookie) =>
    cookie.match(/^([^=]+)=[^;]+; Max-Age=\d+; (.*)$/),
  );
  return Object.fromEntries(cookies.map(([, name, attributes]) => [name, attributes]));
}

describe.each(METHODS)('cookies and CSRF (%s)', (method) => {
  const monban = useMonban({ 'auth.method': method });
  const start = useServers({ 'auth.method': method });
  const [credential, path] =
    method === 'jwt' ? ['monban_refresh', '/auth'] : ['monban_session', ''];
  const byCookie = (token) => ({ authorization: undefined, 'x-csrf-token': token });

  it('hides every cookie from scripts but the CSRF token', async () => {
    expect(await cookiesFrom(monban)).toEqual({
      [credential]: `Path=${path || '/'}; HttpOnly; SameSite=Lax`,
      'XSRF-TOKEN': 'Path=/; SameSite=Lax',
      monban_browser: 'Path=/; HttpOnly; SameSite=Lax',
      monban_sso: 'Path=/; HttpOnly; SameSite=Lax',
    });
  });

  it('follows https, basePath and the cookie settings', async () => {
    const server = await start({
      publicUrl: 'https://id.example.com',
      basePath: '/identity',
      'auth.cookie': { sameSite: 'none', domain: 'example.com' },
    });

    expect(await cookiesFrom(server)).toMatchObject({
      [credential]: `Domain=example.com; Path=/identity${path}; HttpOnly; Secure; SameSite=None`,
      'XSRF-TOKEN': 'Domain=example.com; Path=/identity; Secure; SameSite=None',
    });
  });

  it.each(['/auth/refresh', '/auth/logout'])(
    'needs this session’s token for %s by cookie',
    async (route) => {
      const user = await monban.signUp();
      const otherDevice = await monban.signIn(user.email);
      const anonymous = await succeeded(monban.client().get('/auth/csrf'));

      for (const token of [
        undefined,
        'nonsense',
        otherDevice.auth.csrfToken,
        anonymous.csrfToken,
      ]) {
        expect(await outcome(user.post(route, undefined, byCookie(token)))).toBe('403 csrf_failed');
      }
      expect(await outcome(user.get('/users/me'))).toBe('200');
      const headers = { ...byCookie(undefined), 'x-xsrf-token': user.auth.csrfToken };
      expect((await user.post(route, undefined, headers)).ok).toBe(true);
    },
  );

  it('gains an attacker nothing to plant a CSRF cookie', async () => {
    const [user, attacker] = [await monban.signUp(), await monban.signUp()];
    user.jar.setCookieSync(`XSRF-TOKEN=${attacker.auth.csrfToken}; Path=/`, monban.url);

    expect(await outcome(user.post('/auth/refresh'))).toBe('403 csrf_failed');
    expect((await user.get('/auth/csrf')).body).toEqual({ csrfToken: user.auth.csrfToken });
    expect(await outcome(user.post('/auth/refresh'))).toBe('200');
  });

  it('asks for the token on other writes only when they rely on a cookie', async () => {
    const user = await monban.signUp();
    const without = { 'x-csrf-token': undefined };

    expect(await outcome(user.get('/probe', without))).toBe('200');
    expect(await outcome(user.post('/probe', {}, without))).toBe(
      method === 'jwt' ? '201' : '403 csrf_failed',
    );
  });

  it('opens a fresh session at sign-in, whatever cookie the browser brought', async () => {
    const [victim, attacker] = [await monban.signUp(), await monban.signUp()];
    const browser = attacker.copy();
    await succeeded(browser.login(victim.email));

    expect(browser.cookie(credential)).not.toBe(attacker.cookie(credential));
    expect((await attacker.get('/users/me')).body.userId).toBe(attacker.userId);
  });

  it.each(['text/plain', 'application/x-www-form-urlencoded'])(
    'takes no sign-in from a %s form',
    async (type) => {
      const { email } = await monban.signUp();
      const body = JSON.stringify({ email, password: PASSWORD });

      expect(
        await outcome(monban.client().post('/auth/login', body, { 'content-type': type })),
      ).toBe('415 unsupported_media_type');
    },
  );
});

describe('the session cookie', () => {
  const start = useServers({ 'auth.method': 'session' });

  it('opens nothing without its secret half, and ends nothing', async () => {
    const server = await start();
    const user = await server.signUp();

    for (const value of [
      `${user.sessionId}.guess`,
      user.sessionId,
      `${user.cookie('monban_session')}.x`,
      '%E0%A4%A',
    ]) {
      const forger = server.client({
        cookie: `monban_session=${value}`,
        'x-csrf-token': user.auth.csrfToken,
      });
      expect(await outcome(forger.get('/users/me'))).toBe('401 token_invalid');
      expect(await outcome(forger.post('/auth/refresh'))).toBe('401 refresh_invalid');
      expect(await outcome(forger.post('/auth/logout'))).toBe('204');
    }
    expect(await outcome(user.get('/users/me'))).toBe('200');
  });

  it('is the only credential: tokens from before the switch count for nothing', async () => {
    const server = await start({ 'auth.method': 'jwt' });
    const user = await server.signUp();
    await server.restart({ 'auth.method': 'session' });

    expect(await outcome(user.get('/users/me'))).toBe('401 unauthenticated');
    expect(
      await outcome(user.get('/users/me', { cookie: `monban_session=${user.sessionId}.x` })),
    ).toBe('401 token_invalid');
    expect(await outcome(user.post('/auth/refresh', { refreshToken: user.refreshToken }))).toBe(
      '401 refresh_invalid',
    );
  });
});

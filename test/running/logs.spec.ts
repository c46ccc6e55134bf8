import { METHODS, newEmail, outcomeOf, PASSWORD, SECRET, until } from '../support/index.js';
import { Workspace } from '../support/process.js';

describe.each(METHODS)('the log, at its most talkative (%s)', (method) => {
  const ADMIN_PASSWORD = 'the first admin’s password';
  let folder, db, server;
  beforeAll(async () => {
    folder = new Workspace();
    db = await folder.database();
    server = await folder.serve({
      AUTH_METHOD: method,
      AUTH_SECRET: SECRET,
      DATABASE_URL: db.url,
      ADMIN_EMAIL: 'root@example.com',
      ADMIN_PASSWORD,
      LOG_LEVEL: 'debug',
      LOG_REQUESTS: 'true',
      TRUST_PROXY: '1',
    });
  });
  afterAll(() => folder.dispose());

  const lineFor = (msg, { headers }) =>
    until(() =>
      server.log.find((line) => line.msg === msg && line.requestId === headers['x-request-id']),
    );

  it.each([
    [PASSWORD, { level: 'info', outcome: 'success' }],
    ['a wrong password', { level: 'warn', outcome: 'failure', reason: 'wrong_password' }],
  ])(
    'has a JSON line for a sign-in with %j, the email and IP address masked',
    async (password, expected) => {
      const user = await server.signUp();
      const client = server.client({
        'user-agent': 'Browser/1',
        'x-forwarded-for': '203.0.113.77',
      });

      expect(await lineFor('Audit', await client.login(user.email, password))).toMatchObject({
        ...expected,
        time: expect.stringMatching(/^\d{4}-.*Z$/),
        type: 'login',
        userId: user.userId,
        authMethod: method,
        userAgent: 'Browser/1',
        email: 'u***@example.com',
        ip: '203.0.113.0/24',
      });
      expect(server.stdout).not.toContain(user.email);
      expect(server.stdout).not.toContain('203.0.113.77');
    },
  );

  it('never holds a password, token, cookie, CSRF token or secret', async () => {
    const [email, wrong, next, link] = [
      newEmail(),
      'a mistyped password',
      'the next password',
      'token-in-a-link',
    ];
    const secrets = [
      SECRET,
      ADMIN_PASSWORD,
      PASSWORD,
      wrong,
      next,
      link,
      email,
      new URL(db.url).password,
    ];
    const user = server.client();
    const step = async (expected, pending) => {
      const response = await pending;
      expect(outcomeOf(response)).toMatch(new RegExp(`^${expected}`));
      await lineFor('Request', response);
      const cookies = (response.headers['set-cookie'] ?? []).map(
        (cookie) => /=([^;]*)/.exec(cookie)[1],
      );
      const { csrfToken, tokens } = response.body;
      secrets.push(...cookies, csrfToken, tokens?.accessToken, tokens?.refreshToken);
    };
    const changePassword = (currentPassword) =>
      user.put('/users/me/password', { currentPassword, newPassword: next });

    await step(200, server.client().login('root@example.com', ADMIN_PASSWORD));
    await step(201, user.post('/auth/signup', { email, password: PASSWORD }));
    await step(409, server.client().post('/auth/signup', { email, password: PASSWORD }));
    await step(401, server.client().login(email, wrong));
    await step(401, server.client().login(PASSWORD, email));
    await step(
      400,
      user.post('/auth/login', `{"password": "${PASSWORD}`, { 'content-type': 'application/json' }),
    );
    await step(200, user.login(email));
    await step(200, user.get('/auth/csrf'));
    await step(404, user.get(`/nowhere?token=${link}`));
    await step(
      401,
      server
        .client({ authorization: `Bearer ${link}`, cookie: `monban_session=${link}` })
        .get('/users/me'),
    );
    await step(401, server.client().post('/auth/refresh', { refreshToken: link }));
    await step(403, user.post('/auth/refresh', undefined, { 'x-csrf-token': link }));
    await step(200, user.post('/auth/refresh'));
    await step(200, user.post('/auth/switch-tenant', { tenantId: user.tenantId }));
    await step('40[13]', changePassword(wrong));

    // PostgreSQL's error quotes the row, and with it the password's hash.
    await db.query('ALTER TABLE monban.credentials ADD CONSTRAINT broken CHECK (false) NOT VALID');
    await step(500, changePassword(PASSWORD));
    await db.query('ALTER TABLE monban.credentials DROP CONSTRAINT broken');

    await step('20[04]', changePassword(PASSWORD));
    const stale = user.copy();
    await step(204, user.post('/auth/logout'));
    await step(401, stale.post('/auth/refresh'));

    const output = server.stdout + server.stderr;
    expect(output).toContain('Request failed');
    expect(secrets.filter((secret) => secret && output.includes(secret))).toEqual([]);
    expect(output).not.toMatch(/\$2[aby]\$|eyJ[\w-]+\.eyJ/);
  });
});

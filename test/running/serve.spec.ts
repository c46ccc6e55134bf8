import { once } from 'node:events';
import { request } from 'node:http';
import { createServer } from 'node:net';
import { METHODS, outcome, PASSWORD, SECRET, succeeded, until } from '../support/index.js';
import { printedAdmin, Workspace } from '../support/process.js';

let folder;
beforeEach(() => void (folder = new Workspace()));
afterEach(() => folder.dispose());

describe('monban serve with nothing configured', () => {
  it.each(METHODS)(
    'prints a working admin once, and keeps data, keys and sign-ins through a restart and a kill -9 (%s)',
    async (method) => {
      const env = method === 'jwt' ? {} : { AUTH_METHOD: method };
      const keysOf = (server) => succeeded(server.client().get('/.well-known/jwks.json'));
      let server = await folder.serve(env);
      const admin = printedAdmin(server);
      const keys = await keysOf(server);

      expect(server.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+$/);
      expect(server.stdout).toContain(`Auth method: ${method}`);
      expect(server.stdout).toContain('embedded PostgreSQL');

      for (const signal of ['SIGTERM', 'SIGKILL']) {
        const earlier = await server.signUp();
        await server.stop(signal);
        server = await folder.serve(env);
        const user = earlier.copy(server.url);

        expect(server.stdout).not.toMatch(/admin/i);
        expect((await succeeded(server.client().login(...admin))).roles).toContain(
          'ROLE_SYSTEM_ADMIN',
        );
        expect(await keysOf(server)).toEqual(keys);
        expect((await succeeded(user.get('/users/me'))).email).toBe(earlier.email);
        expect(await outcome(user.post('/auth/refresh'))).toBe('200');
      }

      expect(await server.stop('SIGINT')).toMatchObject({ code: 0, stderr: '' });
      expect(folder.postgresPid).toBeUndefined();
    },
  );

  it('on SIGTERM finishes the request in flight, stops PostgreSQL and exits with 0', async () => {
    const server = await folder.serve();
    const { email } = await server.signUp();
    const headers = { 'content-type': 'application/json', expect: '100-continue' };
    const login = request(`${server.url}/auth/login`, { method: 'POST', headers });
    await once(login, 'continue');
    expect(folder.postgresPid).toBeGreaterThan(0);

    const ended = server.stop();
    await until(() =>
      server
        .client()
        .get('/auth/health')
        .then(
          () => false,
          () => true,
        ),
    );
    const [response] = await once(
      login.end(JSON.stringify({ email, password: PASSWORD })),
      'response',
    );

    expect(response.resume().statusCode).toBe(200);
    expect(await ended).toEqual({
      code: 0,
      stdout: expect.stringMatching(/Monban has stopped\.\n$/),
      stderr: '',
    });
    expect(folder.postgresPid).toBeUndefined();
  });
});

describe('monban serve in production', () => {
  it('makes up no admin, and says how to create one', async () => {
    const db = await folder.database();
    const server = await folder.serve({
      NODE_ENV: 'production',
      HOST: '127.0.0.1',
      PUBLIC_URL: 'https://id.example.com',
      DATABASE_URL: db.url,
      SMTP_URL: 'smtp://127.0.0.1',
      AUTH_SECRET: SECRET,
      AUTH_PASSWORD_COST: '10',
    });

    expect(server.log).toMatchObject([
      { level: 'warn', msg: expect.stringContaining('monban admin create') },
    ]);
    expect(server.stdout).not.toContain(new URL(db.url).host);
    expect(await db.query('SELECT FROM monban.users')).toEqual([]);
    expect(await outcome(server.client().get('/auth/health'))).toBe('200');
  });
});

describe('a refused start exits with 1 and just the message', () => {
  const refused = (...lines) => ({
    code: 1,
    stderr: expect.stringMatching(
      new RegExp(
        `^Monban cannot start with these settings:\n${lines.map((line) => `  - ${line}.*\n`).join('')}$`,
      ),
    ),
  });

  /** A port on which something hangs up on every caller. */
  let port;
  const occupant = createServer((socket) => socket.destroy());
  beforeAll(async () => {
    await once(occupant.listen(0, '127.0.0.1'), 'listening');
    port = occupant.address().port;
  });
  afterAll(() => void occupant.close());

  it('for wrong settings', async () => {
    folder.write('monban.yaml', 'prot: 80\n');
    folder.write('.env', 'AUTH_JWT_ENABLED=false\n');

    expect(await folder.run(['serve'])).toEqual({
      ...refused('prot', 'auth.jwt.enabled'),
      stdout: '',
    });
  });

  it('for a port in use, leaving no PostgreSQL', async () => {
    expect(await folder.run(['serve'], { PORT: port })).toMatchObject(
      refused(`port .* ${port} is in use`),
    );
    expect(folder.postgresPid).toBeUndefined();
  });

  it('for a database that does not answer, without its password', async () => {
    const result = await folder.run(['serve'], {
      DATABASE_URL: `postgres://me:hunter2@127.0.0.1:${port}/db`,
    });

    expect(result).toEqual({ ...refused('database.url'), stdout: '' });
    expect(result.stderr).not.toContain('hunter2');
  });

  it.each([
    ['a missing key file', { AUTH_JWT_KEY_FILE: 'gone.pem' }, ['auth.jwt.keyFile']],
    [
      'an unusable first admin',
      { ADMIN_EMAIL: 'root', ADMIN_PASSWORD: 'short' },
      ['admin.email', 'admin.password'],
    ],
  ])('for %s', async (_, env, settings) => {
    const { url } = await folder.database();
    expect(await folder.run(['serve'], { ...env, DATABASE_URL: url })).toEqual({
      ...refused(...settings),
      stdout: '',
    });
  });
});

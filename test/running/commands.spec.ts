import { decodeProtectedHeader } from 'jose';
import { MIGRATIONS } from '../../migrations/index.js';
import { outcome, PASSWORD, succeeded } from '../support/index.js';
import { Workspace } from '../support/process.js';

describe('monban migrate', () => {
  const folder = new Workspace();
  afterAll(() => folder.dispose());

  it('applies what is pending, creates no admin, and has nothing to do the second time', async () => {
    const db = await folder.database();
    const migrate = () => folder.run(['migrate'], { DATABASE_URL: db.url });
    const applied = MIGRATIONS.map(({ name }) => `Applied ${name}\n`).join('');
    const done = 'The database is up to date.\n';

    expect(await migrate()).toEqual({ code: 0, stdout: applied + done, stderr: '' });
    expect(await migrate()).toEqual({ code: 0, stdout: done, stderr: '' });
    expect(await db.query('SELECT FROM monban.users')).toEqual([]);
  });
});

describe('monban keys rotate', () => {
  const folder = new Workspace();
  afterAll(() => folder.dispose());

  it('makes a running server sign with the next key, and signs nobody out', async () => {
    const server = await folder.serve();
    const user = await server.signUp();
    const { code, stdout } = await folder.run(['keys', 'rotate']);
    const kidOf = ({ accessToken }) => decodeProtectedHeader(accessToken).kid;

    expect(code).toBe(0);
    expect(stdout).toContain(`retired  ES256  ${kidOf(user)}`);
    expect(stdout).toContain(`active   ES256  ${kidOf(await server.signUp())}`);
    expect(await outcome(user.get('/users/me'))).toBe('200');
  });
});

describe('monban admin create, while a server runs on the embedded database', () => {
  const folder = new Workspace();
  let server;
  beforeAll(async () => void (server = await folder.serve()));
  afterAll(() => folder.dispose());

  const create = (email, args = [], input?) =>
    folder.run(['admin', 'create', '--email', email, ...args], {}, input);
  const rolesOf = async (email, password) =>
    (await succeeded(server.client().login(email, password))).roles;

  it('generates a password and prints it', async () => {
    const { code, stdout } = await create(' Generated@Example.com');
    const [, password] = /shown only once: (\S+)/.exec(stdout);

    expect(code).toBe(0);
    expect(await rolesOf('generated@example.com', password)).toContain('ROLE_SYSTEM_ADMIN');
  });

  it.each([
    ['--password', 'argument@example.com', [PASSWORD], ''],
    ['--password-stdin', 'piped@example.com', [], `\uFEFF${PASSWORD}\r\n`],
  ])('takes %s and does not print it', async (option, email, values, input) => {
    const { code, stdout, stderr } = await create(email, [option, ...values], input);

    expect(code).toBe(0);
    expect(stdout + stderr).not.toContain(PASSWORD);
    expect(await rolesOf(email, PASSWORD)).toContain('ROLE_SYSTEM_ADMIN');
  });

  it('never promotes an existing account', async () => {
    const { email } = await server.signUp();

    expect(await create(email)).toEqual({
      code: 1,
      stdout: '',
      stderr: 'This email address already has an account.\n',
    });
    expect(await rolesOf(email, PASSWORD)).not.toContain('ROLE_SYSTEM_ADMIN');
  });

  it('names a bad address and a short password together', async () => {
    expect(await create('root', ['--password', 'short'])).toEqual({
      code: 1,
      stdout: '',
      stderr: expect.stringMatching(/^--email must be .*\n--password must be .*\n$/),
    });
  });

  it('refuses two passwords', async () => {
    const args = ['--password', PASSWORD, '--password-stdin'];

    expect(await create('both@example.com', args)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('cannot be used with'),
    });
    expect(await outcome(server.client().login('both@example.com'))).toBe(
      '401 invalid_credentials',
    );
  });
});

import { readdirSync, readFileSync, statSync } from 'node:fs';
import { until } from '../support/index.js';
import { Workspace } from '../support/process.js';
import { jsonLines, sample } from './support.js';

describe('monban users', () => {
  const folder = new Workspace();
  let db;
  beforeAll(async () => void (db = await folder.database()));
  afterAll(() => folder.dispose());

  const start = (...args) => folder.spawn(['users', ...args], { DATABASE_URL: db.url });
  const run = (...args) => start(...args).ended;

  it('import reports a dry run, then imports, and exits with 0 the second time too', async () => {
    const dry = await run('import', sample('users.csv'), '--dry-run');
    const real = await run('import', sample('users.csv'));

    expect(real).toMatchObject({ code: 0, stderr: expect.stringContaining('5 of 5 users') });
    expect(real.stdout).toContain('New tenants: Acme, Globex\nImported: 5 (1 without a password');
    expect(dry.stdout).toBe(`${real.stdout}This was a dry run: nothing has changed.\n`);
    expect(await run('import', sample('users.csv'))).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('Already there: 5'),
    });
  });

  it('import exits with 2 if rows were refused, and with 1 if it could not start', async () => {
    const file = folder.write('mixed.csv', 'Who,role\nnobody,\ngood@example.com,Editor\n');
    const flags = ['--column', 'Who=email', '--role', 'Editor=viewer', '--tenant', 'acme'];
    const { code, stdout } = await run('import', file, ...flags);

    expect(code).toBe(2);
    expect(stdout).toMatch(
      /^line 2: refused: email must be an email address\n.*acme\nImported: 1 /,
    );
    expect(await run('import', 'absent.csv')).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('Cannot read absent.csv: there is no such file.'),
    });
    expect(await run('import', file, '--role', 'Editor=ROLE_SYSTEM_ADMIN')).toMatchObject({
      code: 1,
    });
  });

  it('export writes the users and nothing else, or a file for its owner alone', async () => {
    const file = folder.write('out.json', 'readable by anyone');
    const { stdout } = await run('export', '--format', 'json');

    expect(JSON.parse(stdout)[0]).toMatchObject({ email: 'admin@example.com', tenant: 'acme' });
    expect(await run('export', '--output', file)).toMatchObject({ code: 0, stdout: '' });
    expect(readFileSync(file, 'utf8')).toBe(stdout);
    expect(statSync(file).mode & 0o777).toBe(0o600);
    expect(readdirSync(folder.root).filter((name) => name.endsWith('.partial'))).toEqual([]);
  });

  it('import finishes what a killed one began, and leaves nobody with half their tenants', async () => {
    const rows = Array.from({ length: 600 }, (_, i) => ({ username: `k${i}`, tenant: 'big' }));
    const late = [
      { username: 'k0', tenant: 'other' },
      { username: 'last', tenant: 'globex' },
    ];
    const file = folder.write('big.jsonl', jsonLines([...rows, ...late]));
    const members = `SELECT FROM monban.memberships JOIN monban.users u ON u.id = user_id WHERE username ~ '^(k\\d|last)'`;

    const release = await db.hold(`SELECT FROM monban.tenants WHERE slug = 'globex' FOR UPDATE`);
    const doomed = start('import', file);
    await until(async () => doomed.stderr.includes('500 of') && (await db.blocked()));
    await doomed.stop('SIGKILL');
    await release();

    expect(await db.query(members)).toHaveLength(501);
    expect(await run('import', file)).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('Imported: 101 '),
    });
    expect(await db.query(members)).toHaveLength(602);
  });

  it("import of another Monban's generated admin promotes nobody, and the server still starts", async () => {
    await run('import', folder.write('moved.csv', 'email\nadmin@monban.localhost\n'));
    await folder.serve({ DATABASE_URL: db.url });

    expect(await db.query('SELECT email FROM monban.users WHERE is_system_admin')).toEqual([
      { email: expect.stringMatching(/^admin-\w{6}@monban\.localhost$/) },
    ]);
  });
});

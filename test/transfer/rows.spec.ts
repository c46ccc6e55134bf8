import { readFileSync } from 'node:fs';
import { inParallel, until } from '../support/index.js';
import { sample, useTransfer } from './support.js';

const transfer = useTransfer();
const email = 'one@example.com';
const BCRYPT_END = 'a'.repeat(53);
const SALT_AND_KEY = `c29tZXNhbHQ$${'A'.repeat(43)}`;
const many = (count, more = {}) =>
  Array.from({ length: count }, (_, i) => ({ email: `user${i}@example.com`, ...more }));
const memberships = async () =>
  (await transfer.rows()).map(({ email, tenant, role }) => `${email} ${tenant} ${role}`);
const addTenant = async (slug, name) => {
  const insert = 'INSERT INTO monban.tenants (slug, name) VALUES ($1, $2) RETURNING id';
  return (await transfer.db.query(insert, slug, name))[0].id;
};

describe('a bad row', () => {
  const hash = (passwordHash) => ({ email, passwordHash });

  it.each([
    ['email must be an email address', { email: 'nobody' }],
    ['needs an email or a username', { displayName: 'Nobody' }],
    ['emailVerified must be true or false', { email, emailVerified: 'perhaps' }],
    ['displayName must be valid Unicode text', { email, displayName: 'a\0b' }],
    ['timezone must be a time zone', { email, timezone: 'Mars/Olympus' }],
    ['no file grants', { email, tenant: 'acme', role: 'ROLE_SYSTEM_ADMIN' }],
    ['--role "Editor=user"', { email, tenant: 'acme', role: 'Editor' }],
    ['role needs a tenant', { email, role: 'admin' }],
    ['does not exist', { email, tenant: '00000000-0000-4000-8000-000000000000' }],
    ['tenant holds a password hash', { email, tenant: `$2b$10$${BCRYPT_END}` }],
    ['role must be', { email, role: `$2b$10$${BCRYPT_END}` }],
    ['not a bcrypt, Argon2 or PBKDF2 hash', hash(`$2x$10$${BCRYPT_END}`)],
    ['damaged bcrypt', hash(`$2b$10$${BCRYPT_END.slice(1)}`)],
    ['damaged PBKDF2', hash('$pbkdf2-sha256$i=1000$c29tZXNhbHQ$AAAA')],
    ['damaged Argon2', hash(`$argon2id$v=19$m=0,t=1,p=1$${SALT_AND_KEY}`)],
    ['PBKDF2 without SHA', hash(`$pbkdf2-constructor$i=1000$${SALT_AND_KEY}`)],
    ['costs too much to check: bcrypt', hash(`$2b$16$${BCRYPT_END}`)],
    ['MiB of memory', hash(`$argon2id$v=19$m=4194304,t=1,p=1$${SALT_AND_KEY}`)],
    ['100000 passes', hash(`$argon2id$v=19$m=1024,t=100000,p=1$${SALT_AND_KEY}`)],
    ['16 lanes', hash(`$argon2id$v=19$m=65536,t=1,p=255$${SALT_AND_KEY}`)],
    ['2000000000 rounds', hash(`$pbkdf2-sha256$i=2000000000$${SALT_AND_KEY}`)],
    ['10000000 rounds', hash(`$pbkdf2-sha1$i=5000000$${SALT_AND_KEY}`)],
    [
      '--drop-bad-hashes',
      { email, custom_password_hash: { algorithm: 'md5', hash: { value: 'AAAA' } } },
    ],
  ])(
    'is named by its line, without its hash, and the rest are imported: %s',
    async (reason, row) => {
      const { created, refused } = await transfer.import([
        { username: 'before' },
        row,
        { username: 'after' },
      ]);

      expect(created).toBe(2);
      expect(refused).toEqual([expect.stringMatching(/^line 2: /)]);
      expect(refused[0]).toContain(reason);
      expect(refused[0]).not.toMatch(/aaaa|c29tZXNhbHQ/i);
    },
  );

  it('is settled by the flags that its reason names', async () => {
    const row = { 'Work mail': email, passwordHash: 'plain text', role: 'Editor' };
    const flags = {
      column: [['work mail', 'email']],
      role: [['editor', 'ROLE_VIEWER']],
      tenant: 'acme',
      dropBadHashes: true,
    };

    expect(await transfer.import([row], flags)).toMatchObject({ created: 1, withoutPassword: 1 });
    expect(await memberships()).toEqual([`${email} acme ROLE_VIEWER`]);
  });

  it('cannot make a system admin through any field', async () => {
    await transfer.import([
      { email, isSystemAdmin: true, is_system_admin: true, origin: 'signup' },
    ]);

    expect(await transfer.db.query('SELECT is_system_admin, origin FROM monban.users')).toEqual([
      { is_system_admin: false, origin: 'import' },
    ]);
  });
});

describe('rows about one user', () => {
  it('are merged, and the first wins where they disagree, except that nobody is unblocked', async () => {
    const report = await transfer.import([
      { email, displayName: 'First' },
      { email: ' ONE@example.com', displayName: 'First' },
      { email, displayName: 'Second', blocked: true },
      { email, username: 'one' },
      { email: 'two@example.com', username: 'ONE' },
    ]);

    expect(report.notes).toEqual(['line 2: is a duplicate of line 1']);
    expect(report.refused).toEqual([
      'line 3: is a duplicate of line 1 with a different displayName',
      'line 5: username belongs to another user',
    ]);
    expect(await transfer.rows()).toMatchObject([
      { displayName: 'First', username: 'one', isActive: false },
    ]);
  });

  it("are told by address, so a row with only someone's username is named and left out", async () => {
    const { notes } = await transfer.import([
      { email, username: 'one' },
      { username: 'one', displayName: 'Someone else' },
    ]);

    expect(notes).toEqual([expect.stringMatching(/^line 2: one keeps .* has an address/)]);
    expect(await transfer.rows()).toMatchObject([{ email, displayName: 'one' }]);
  });

  it('come in together or not at all, so that a mended file can be run again', async () => {
    const rows = (role) => [
      { email, tenant: 'acme' },
      { email, tenant: 'globex', role },
    ];

    expect(await transfer.import(rows('amdin'))).toMatchObject({
      created: 0,
      refusedRows: 2,
      newTenants: [],
    });
    await transfer.import(rows('Tenant Admin'));
    expect(await memberships()).toEqual([
      `${email} acme ROLE_USER`,
      `${email} globex ROLE_TENANT_ADMIN`,
    ]);
  });
});

describe('a tenant', () => {
  it('is found by its slug, its id or its name', async () => {
    const id = await addTenant('acme-inc', 'Acme, Inc.');
    const names = ['acme-inc', 'ACME-INC', id.toUpperCase(), 'acme, inc.'];
    const report = await transfer.import(names.map((tenant, i) => ({ username: `u${i}`, tenant })));

    expect(report).toMatchObject({
      created: 4,
      newTenants: [],
      joinedTenants: new Set(['acme-inc']),
    });
  });

  it('is never guessed', async () => {
    await addTenant('acme', 'Acme');
    await addTenant('acme-2', 'Acme');
    const { created, refused } = await transfer.import([
      { username: 'a', tenant: 'Acme' },
      { username: 'b', tenant: 'acme', tenantName: 'Acme Rockets' },
      { username: 'c', tenant: 'acme' },
    ]);

    expect(created).toBe(1);
    expect(refused).toEqual([
      expect.stringContaining('is ambiguous'),
      expect.stringContaining('perhaps another'),
    ]);
  });

  it('is created with a seat for each of its users, unless that is turned off', async () => {
    const rows = many(30, { tenant: 'New Co' });

    expect(await transfer.import(rows, { createTenants: false })).toMatchObject({
      refusedRows: 30,
    });
    expect(await transfer.import(rows, { plan: 'basic' })).toMatchObject({ created: 30 });
    expect(await transfer.db.query('SELECT slug, name, plan, limits FROM monban.tenants')).toEqual([
      { slug: 'new-co', name: 'New Co', plan: 'basic', limits: { maxUsers: 30 } },
    ]);
  });

  it('that exists keeps its limit, even one that is lowered meanwhile', async () => {
    await addTenant('acme', 'Acme');
    const commit = await transfer.db.hold(`UPDATE monban.tenants SET limits = '{"maxUsers": 2}'`);
    const running = transfer.import(many(3, { tenant: 'acme' }));
    await until(() => transfer.db.blocked());
    await commit();

    expect((await running).refused).toEqual([
      'line 3: all 2 seats of "acme" are taken; raise its maxUsers',
    ]);
    expect(await memberships()).toHaveLength(2);
  });
});

describe('an import', () => {
  it('changes nothing the second time', async () => {
    const file = readFileSync(sample('users.csv'));
    await transfer.import(file);
    const before = await transfer.db.dump();

    expect(await transfer.import(file)).toMatchObject({
      created: 0,
      existing: 5,
      refused: [],
      notes: [],
    });
    expect(await transfer.db.dump()).toBe(before);
  });

  it('reports in a dry run what it then does, however far apart the rows are', async () => {
    await addTenant('small', 'Small');
    const joiners = (from) => [0, 1, 2].map((i) => ({ username: `s${from + i}`, tenant: 'small' }));
    const rows = [
      ...[{ email, username: 'one', tenant: 'New Co' }, ...joiners(0)],
      ...many(600),
      ...[{ email, username: 'uno' }, { email: 'two@example.com', username: 'one' }, ...joiners(3)],
      ...[{ username: 'one' }, { username: 'three', tenant: 'new-co' }],
    ];
    const before = await transfer.db.dump();
    const dry = await transfer.import(rows, { dryRun: true });

    expect(await transfer.db.dump()).toBe(before);
    expect(dry).toMatchObject({
      created: 607,
      existing: 1,
      refusedRows: 3,
      newTenants: ['New Co'],
    });
    expect(await transfer.import(rows)).toEqual(dry);
  });

  it('creates each user and tenant once when several run at once', async () => {
    const rows = many(600, { tenant: '株式会社' });
    const reports = await inParallel(3, (i) => transfer.import(i ? rows : rows.toReversed()));

    expect(reports.flatMap(({ refused }) => refused)).toEqual([]);
    expect(reports.reduce((sum, { created }) => sum + created, 0)).toBe(600);
    expect(reports.flatMap(({ newTenants }) => newTenants)).toHaveLength(1);
  });

  it('gives way to someone who takes a username while it runs', async () => {
    const commit = await transfer.db.hold(`
      WITH u AS (INSERT INTO monban.users (username, display_name, origin) VALUES ('one', '', 'signup') RETURNING id)
      INSERT INTO monban.credentials (user_id) SELECT id FROM u`);
    const running = transfer.import([{ email, username: 'one' }, { username: 'two' }]);
    await until(() => transfer.db.blocked());
    await commit();

    expect(await running).toMatchObject({
      created: 1,
      refused: ['line 1: username belongs to another user'],
    });
  });

  it('is audited, with no address or hash in the clear', async () => {
    await transfer.import([{ email, tenant: 'acme', passwordHash: `$2b$10$${BCRYPT_END}` }]);
    const events = await transfer.db.query('SELECT * FROM monban.audit_events ORDER BY id');
    const [{ userId }] = await transfer.rows();
    const { importId } = events[0].details;

    expect(events).toMatchObject([
      { type: 'tenant_created' },
      {
        type: 'user_created',
        user_id: userId,
        masked_email: 'o***@example.com',
        details: { importId },
      },
      { type: 'member_added', user_id: userId, tenant_id: events[0].tenant_id },
      { type: 'users_imported', details: { importId, created: 1 } },
    ]);
    expect(JSON.stringify(events)).not.toMatch(/one@|aaaaaaaa/);
  });
});

describe('an export', () => {
  const NAMES = [
    '=1+1',
    '+1',
    '-1',
    '@x',
    '＝1',
    "'t Hooft",
    "'=1",
    'NULL',
    '#N/A',
    '1.5E+10',
    '="1"',
    'a;=1',
    '"a", b',
  ];

  it.each(['csv', 'json', 'jsonl'])('as %s is imported as the same users', async (format) => {
    await transfer.importFiles([sample('users.csv'), sample('keycloak-realm.json')]);
    await transfer.import([
      ...NAMES.map((name, i) => ({
        username: `u${i}`,
        displayName: name,
        tenant: `t${i}`,
        tenantName: name,
      })),
      {
        email: "'quoted@example.com",
        displayName: "'t",
        phoneNumber: '+81 3 1234',
        timezone: 'Asia/Tokyo',
      },
      { userId: '00000000-0000-4000-8000-000000000000', displayName: 'No address or username' },
      ...many(1000),
    ]);
    const [file, rows] = [await transfer.export(format), await transfer.rows()];
    await transfer.clear();

    expect(rows).toHaveLength(1026);
    expect(await transfer.import(file)).toMatchObject({
      refused: [],
      notes: [],
      ignoredColumns: [],
    });
    expect(await transfer.rows()).toEqual(rows);
    expect(await transfer.import(file)).toMatchObject({ created: 0, refused: [], notes: [] });
  });

  it.each(['csv', 'json', 'jsonl'])('of nobody, as %s, can be imported too', async (format) => {
    expect(await transfer.import(await transfer.export(format))).toMatchObject({
      created: 0,
      refused: [],
    });
  });

  it('says who has a second factor, so that the import can report them', async () => {
    await transfer.import([{ email }, { username: 'two' }]);
    await transfer.db.query(
      `INSERT INTO monban.totp_secrets (user_id, is_confirmed, sealed)
       SELECT id, true, 'the secret' FROM monban.users WHERE email IS NOT NULL`,
    );
    const file = await transfer.export('csv');
    await transfer.clear();

    expect((await transfer.import(file)).notes).toEqual([
      `line 2: ${email} had a second factor, which is not carried over`,
    ]);
  });

  it('starts no cell with a formula, and is audited', async () => {
    await transfer.import(NAMES.map((displayName, i) => ({ username: `u${i}`, displayName })));
    const csv = await transfer.export('csv');
    const events = `SELECT details FROM monban.audit_events WHERE type = 'users_exported'`;

    expect(csv).toContain(",'=1+1,");
    expect(csv).not.toMatch(/(^|,)"?[=+\-@＝]/m);
    expect(await transfer.db.query(events)).toEqual([{ details: { format: 'csv' } }]);
  });
});

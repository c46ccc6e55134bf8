import { pbkdf2Sync } from 'node:crypto';
import * as argon2 from '@node-rs/argon2';
import bcrypt from 'bcrypt';
import { codesOf } from '../otp/codes.js';
import {
  inParallel,
  METHODS,
  newEmail,
  outcome,
  PASSWORD,
  succeeded,
  tally,
  until,
  useMonban,
} from '../support/index.js';
import { sample, SAMPLE_PASSWORD, useTransfer } from './support.js';

const SALT = 'seasalt123';
const keyOf = (password, digest, length) => pbkdf2Sync(password, SALT, 1000, length, digest);
const b64 = (bytes) => Buffer.from(bytes).toString('base64').replace(/=/g, '');
const cheapArgon2 = (password, more = {}) =>
  argon2.hashSync(password, { memoryCost: 64, timeCost: 1, ...more });

const SCHEMES = {
  'bcrypt $2a$': (password) => bcrypt.hashSync(password, 4).replace('$2b$', '$2a$'),
  'bcrypt $2b$': (password) => bcrypt.hashSync(password, 5),
  'bcrypt $2y$': (password) => bcrypt.hashSync(password, 4).replace('$2b$', '$2y$'),
  Argon2id: (password) => cheapArgon2(password),
  'Argon2d, its parameters in another order': (password) =>
    cheapArgon2(password, { algorithm: 0 }).replace('t=1,p=1', 'p=1,t=1'),
  'Argon2i without a version': (password) =>
    cheapArgon2(password, { algorithm: 1, version: 0 }).replace('v=16$', ''),
  'PBKDF2 in the PHC format': (password) =>
    `$pbkdf2-sha512$i=1000,l=64$${b64(SALT)}$${b64(keyOf(password, 'sha512', 64))}`,
  "Passlib's PBKDF2": (password) =>
    `$pbkdf2$1000$${b64(SALT)}$${b64(keyOf(password, 'sha1', 20)).replaceAll('+', '.')}`,
  "Django's PBKDF2": (password) =>
    `pbkdf2_sha256$1000$${SALT}$${keyOf(password, 'sha256', 32).toString('base64')}`,
  "Werkzeug's PBKDF2": (password) =>
    `pbkdf2:sha256:1000$${SALT}$${keyOf(password, 'sha256', 32).toString('hex')}`,
};

describe.each(METHODS)('an imported user (%s)', (method) => {
  const monban = useMonban({ 'auth.method': method });
  const transfer = useTransfer(() => monban.db);

  const login = (email, password) => outcome(monban.client().login(email, password));
  const CREDENTIAL =
    'SELECT c.* FROM monban.credentials c JOIN monban.users u ON u.id = user_id WHERE email = $1';
  const hashOf = async (email) => (await monban.db.query(CREDENTIAL, email))[0].password_hash;
  async function imported(passwordHash, more = {}) {
    const email = newEmail();
    expect(await transfer.import([{ email, passwordHash, ...more }])).toMatchObject({
      refused: [],
    });
    return email;
  }

  it.each(Object.keys(SCHEMES))('signs in with %s as typed, and is upgraded', async (scheme) => {
    // Decomposed, full-width and longer than bcrypt reads: Monban's own hashing changes all three.
    for (const password of ['short', 'cafe\u0301 ｐａｓｓ', 'long '.repeat(60)]) {
      const email = await imported(SCHEMES[scheme](password));
      const before = await hashOf(email);

      expect(await login(email, `x${password}`)).toBe('401 invalid_credentials');
      expect(await hashOf(email)).toBe(before);
      expect(await login(email, password)).toBe('200');
      expect(await hashOf(email)).toMatch(/^\$2b\$04\$/);
      expect(await login(email, password)).toBe('200');
      expect(await login(email, `${password}x`)).toBe('401 invalid_credentials');
    }
  });

  it("signs in with the example hash of Argon2's reference implementation", async () => {
    const hash = '$argon2i$v=19$m=65536,t=2,p=4$c29tZXNhbHQ$RdescudvJCsgt3ub+b+dWRWJTmaaJObG';
    expect(await login(await imported(hash), 'password')).toBe('200');
  });

  it('signs in with a long or accented password whose hash another Monban exported', async () => {
    for (const password of ['long '.repeat(30), 'cafe\u0301 ｐａｓｓword']) {
      const email = newEmail();
      await monban.signUp({ email, password });
      const { passwordHash } = (await transfer.rows()).find((row) => row.email === email);
      expect(await login(await imported(passwordHash), password)).toBe('200');
    }
  });

  it('keeps every session when first sign-ins race', async () => {
    const email = await imported(cheapArgon2(PASSWORD));
    const clients = Array.from({ length: 5 }, () => monban.client());

    expect(tally(await inParallel(5, (i) => clients[i].login(email, PASSWORD)))).toEqual({
      200: 5,
    });
    expect(tally(await inParallel(5, (i) => clients[i].get('/users/me')))).toEqual({ 200: 5 });
  });

  it('does not get the old password back from an upgrade that races a change', async () => {
    const email = await imported(cheapArgon2(PASSWORD));
    const commit = await monban.db.hold(
      `UPDATE monban.credentials SET password_hash = $2, password_epoch = password_epoch + 1
       WHERE user_id = (SELECT id FROM monban.users WHERE email = $1)`,
      ...[email, bcrypt.hashSync('the new password', 4)],
    );
    const racing = login(email, PASSWORD);
    await until(() => monban.db.blocked());
    await commit();

    expect(await racing).toBe('401 invalid_credentials');
    expect(await login(email, 'the new password')).toBe('200');
  });

  it('keeps their password when they first sign in by mail, as no self-registered user would', async () => {
    const email = await imported(cheapArgon2(PASSWORD), { emailVerified: false });
    const codes = codesOf(monban);
    await succeeded(codes.verify(email, (await codes.mailed(email)).code));

    expect(await login(email, PASSWORD)).toBe('200');
  });

  it('starts in the first of their tenants, with its role', async () => {
    await transfer.importFiles([sample('users.csv')]);
    const auth = await succeeded(monban.client().login('buero@example.com', SAMPLE_PASSWORD));

    expect(auth).toMatchObject({ currentTenant: { slug: 'acme' }, roles: ['ROLE_VIEWER'] });
    for (const name of ['acme.admin', 'cafe', 'kiosk']) {
      expect(await login(name, SAMPLE_PASSWORD)).toBe('200');
    }
  });

  it("comes from Auth0's hash export and bulk export together, and stays blocked", async () => {
    const files = ['auth0-hashes.ndjson', 'auth0-export.csv'].map(sample);
    const report = await transfer.importFiles(files);
    const auth = await succeeded(monban.client().login('plain@example.com', SAMPLE_PASSWORD));

    expect(report).toMatchObject({ created: 3, refused: [], newTenants: [] });
    expect(report.notes).toEqual([
      expect.stringContaining('guarded@example.com had a second factor'),
    ]);
    expect(auth.user).toMatchObject({ displayName: 'Plain account', emailVerified: true });
    expect(await login('blocked@example.com', SAMPLE_PASSWORD)).toBe('401 invalid_credentials');
  });

  it("comes from a file for Auth0's bulk import", async () => {
    const { notes } = await transfer.importFiles([sample('auth0-import.json')]);

    expect(notes).toEqual([expect.stringContaining('pbkdf2@example.com had a second factor')]);
    for (const name of ['bcrypt', 'argon2', 'pbkdf2']) {
      expect(await login(`${name}@example.com`, SAMPLE_PASSWORD)).toBe('200');
    }
  });

  it('comes from a Keycloak realm, and stays disabled', async () => {
    const report = await transfer.importFiles([sample('keycloak-realm.json')]);

    expect(report).toMatchObject({ created: 5, deactivated: 1, refused: [] });
    expect(report.notes).toEqual([
      expect.stringContaining('kc-sha256@example.com had a second factor'),
      expect.stringContaining('is a service account'),
    ]);
    for (const name of ['kc-argon2', 'kc-sha1@example.com', 'kc-sha256', 'kc-sha512']) {
      expect(await login(name, SAMPLE_PASSWORD)).toBe('200');
    }
    expect(await login('kc-disabled', SAMPLE_PASSWORD)).toBe('401 invalid_credentials');
  });

  it('leaves a seat that is held for an invitation, or takes it over with a verified address', async () => {
    const owner = await monban.signUp();
    const [invited, unproven] = [newEmail(), newEmail()];
    for (const email of [invited, unproven, newEmail(), newEmail()]) {
      await succeeded(
        owner.post(`/admin/tenants/${owner.tenantId}/invitations`, { email, role: 'ROLE_USER' }),
      );
    }
    const report = await transfer.import(
      [{ email: newEmail() }, { email: unproven }, { email: invited, emailVerified: true }],
      { tenant: owner.tenantId },
    );

    expect(report).toMatchObject({ created: 1, refusedRows: 2 });
    expect(
      await monban.db.query('SELECT FROM monban.invitations WHERE email = $1', invited),
    ).toEqual([]);
  });

  it('never takes over, or hands a tenant to, an account that someone else registered', async () => {
    const email = newEmail();
    await monban.signUp({ email });
    const row = {
      email,
      emailVerified: true,
      passwordHash: cheapArgon2('theirs'),
      tenant: 'Vault',
      role: 'admin',
    };
    const before = await transfer.rows();
    const report = await transfer.import([row]);

    expect(report).toMatchObject({ created: 0, existing: 1, refused: [] });
    expect(report.notes[0]).toContain('was registered by a visitor and is not in "Vault"');
    expect(await transfer.rows()).toEqual(before);
  });
});

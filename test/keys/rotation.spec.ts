import { generateKeyPairSync } from 'node:crypto';
import { createLocalJWKSet, decodeProtectedHeader, jwtVerify } from 'jose';
import {
  inParallel,
  METHODS,
  outcome,
  succeeded,
  tally,
  until,
  useServers,
} from '../support/index.js';

const kidOf = ({ accessToken }) => decodeProtectedHeader(accessToken).kid;
const jwksOf = (server) => succeeded(server.client().get('/.well-known/jwks.json'));
const statusesOf = (keys, alg) =>
  keys.filter(({ algorithm }) => algorithm === alg).map(({ status }) => status);

describe('key rotation', () => {
  const start = useServers();
  const startTwo = async (settings = {}) => {
    const first = await start(settings);
    return [first, await start(settings, first.db)];
  };

  it('signs with a key that was published before, on every instance, and keeps the old one verifying', async () => {
    const [first, second] = await startTwo();
    const [admin, user] = [await first.admin(), await second.signUp()];
    const cached = createLocalJWKSet(await jwksOf(second));

    const keys = await succeeded(admin.post('/admin/keys/rotate'));

    const later = await second.signUp();
    expect(kidOf(later)).not.toBe(kidOf(user));
    expect((await jwtVerify(later.accessToken, cached)).payload.sub).toBe(later.userId);
    expect(await outcome(user.get('/users/me'))).toBe('200');
    expect(statusesOf(keys, 'ES256')).toEqual(['active', 'next', 'retired']);
    const { retiredAt, expiresAt } = keys.find(({ kid }) => kid === kidOf(user));
    expect(Date.parse(expiresAt) - Date.parse(retiredAt)).toBe(3_600_000);
  });

  it.each(METHODS)(
    'takes parallel rotations in turn, and signs nobody out (%s)',
    async (method) => {
      const servers = await startTwo({ 'auth.method': method, 'database.timeout': 30 });
      const admin = await servers[0].admin();
      const responses = await inParallel(3, (i) =>
        admin.copy(servers[i % 2].url).post('/admin/keys/rotate'),
      );

      expect(tally(responses)).toEqual({ 200: 3 });
      expect(statusesOf(await succeeded(admin.get('/admin/keys')), 'RS256')).toEqual([
        'active',
        'next',
        'retired',
        'retired',
        'retired',
      ]);
      expect(
        await servers[0].db.query(
          `SELECT actor_id FROM monban.audit_events WHERE type = 'key_rotated'`,
        ),
      ).toEqual(Array(3).fill({ actor_id: admin.userId }));
    },
  );

  it('withdraws a key at once on every instance, and a refresh mends its tokens', async () => {
    const [first, second] = await startTwo();
    const [admin, user] = [await first.admin(), await second.signUp()];
    const leaked = kidOf(user);
    await succeeded(user.get('/users/me'));

    expect(await outcome(admin.delete(`/admin/keys/${leaked}`))).toBe('204');

    expect(await outcome(user.get('/users/me'))).toBe('401 token_expired');
    expect((await jwksOf(second)).keys.map(({ kid }) => kid)).not.toContain(leaked);
    await succeeded(user.post('/auth/refresh'));
    expect(await outcome(user.get('/users/me'))).toBe('200');
    await succeeded(admin.post('/auth/refresh'));
    expect(await outcome(admin.delete('/admin/keys/unknown%00'))).toBe('404 not_found');
  });

  it('rotates on schedule, once among several instances', async () => {
    const [first] = await startTwo({ 'housekeeping.interval': 1 });
    const user = await first.signUp();
    await first.db.query(
      `UPDATE monban.signing_keys SET activates_at = activates_at - interval '91 days'`,
    );
    await first.db.query(
      `INSERT INTO monban.counters VALUES ('marks a later round', 1, now() + '2 seconds')`,
    );
    await until(async () => (await first.db.query('SELECT FROM monban.counters')).length === 0);

    expect(
      await first.db.query(`SELECT reason FROM monban.audit_events WHERE type = 'key_rotated'`),
    ).toEqual([{ reason: 'schedule' }]);
    expect(kidOf(await first.signUp())).not.toBe(kidOf(user));
    expect(await outcome(user.get('/users/me'))).toBe('200');
  });

  it('leaves a key file’s rotation to its owner, but can withdraw its key', async () => {
    const { privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
    const server = await start({
      'auth.jwt.keyFile': privateKey.export({ type: 'pkcs8', format: 'pem' }),
    });
    const admin = await server.admin();

    expect(await outcome(admin.post('/admin/keys/rotate'))).toBe('409 key_file_in_use');
    await succeeded(admin.delete(`/admin/keys/${kidOf(admin)}`));
    await succeeded(admin.post('/auth/refresh'));
    expect(await outcome(admin.get('/users/me'))).toBe('200');
    await expect(server.restart()).rejects.toThrow(/auth\.jwt\.keyFile.*withdrawn/);
  });
});

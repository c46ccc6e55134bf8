import { MIGRATIONS } from '../../migrations/index.js';
import { inParallel, METHODS, outcome, succeeded, tally } from '../support/index.js';
import { printedAdmin, Workspace } from '../support/process.js';

describe.each(METHODS)('two processes started together on an empty database (%s)', (method) => {
  let folder, db, servers;
  beforeAll(async () => {
    folder = new Workspace();
    db = await folder.database();
    servers = await inParallel(2, () =>
      folder.serve({ AUTH_METHOD: method, DATABASE_URL: db.url }),
    );
  });
  afterAll(() => folder.dispose());

  it('run each migration once, and make one active and one next key per algorithm, and one admin', async () => {
    const column = async (text) => (await db.query(text)).flatMap(Object.values);

    expect(await column('SELECT name FROM monban.migrations ORDER BY id')).toEqual(
      MIGRATIONS.map(({ name }) => name),
    );
    expect(await column('SELECT algorithm FROM monban.signing_keys ORDER BY 1')).toEqual([
      'ES256',
      'ES256',
      'RS256',
      'RS256',
    ]);
    expect(await column('SELECT is_system_admin FROM monban.users')).toEqual([true]);
    expect(servers.filter(printedAdmin)).toHaveLength(1);
  });

  it.each(['the user', 'an admin'])(
    'refuse the very next request on one after logout-all by %s on the other',
    async (who) => {
      const [one, other] = servers;
      const admin = one.client();
      await succeeded(admin.login(...servers.map(printedAdmin).find(Boolean)));
      const user = await one.signUp();
      const elsewhere = user.copy(other.url);
      expect(await outcome(elsewhere.get('/users/me'))).toBe('200');

      await succeeded(
        who === 'the user'
          ? user.post('/users/me/logout-all')
          : admin.post(`/admin/users/${user.userId}/logout-all`),
      );

      expect(await outcome(elsewhere.copy().get('/users/me'))).toBe('401 session_revoked');
      expect((await elsewhere.post('/auth/refresh')).status).toBe(401);
    },
  );

  it('answer twenty parallel refreshes across both with one successor', async () => {
    const user = await servers[0].signUp();
    const tabs = Array.from({ length: 20 }, (_, i) => user.copy(servers[i % 2].url));
    const credentialOf = (tab) =>
      tab.cookie(method === 'jwt' ? 'monban_refresh' : 'monban_session');

    expect(tally(await inParallel(20, (i) => tabs[i].post('/auth/refresh')))).toEqual({ 200: 20 });

    // A session cookie is renewed in place; a refresh token is replaced.
    const held = [...new Set(tabs.map(credentialOf))];
    expect(held).toEqual([expect.any(String)]);
    expect(held[0] === credentialOf(user)).toBe(method === 'session');

    const crossed = await inParallel(20, (i) =>
      tabs[i].copy(servers[(i + 1) % 2].url).get('/users/me'),
    );
    expect(tally(crossed)).toEqual({ 200: 20 });
  });
});

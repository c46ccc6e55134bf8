import { randomUUID } from 'node:crypto';
import { inParallel, outcome, succeeded, tally } from '../support/index.js';
import { DIALECTS, now, useOwnStandIns, useStandIns } from './stand-ins.js';

describe('another provider’s access token', () => {
  const world = useStandIns();
  const start = useOwnStandIns();
  const { monban } = world;
  const userIdOf = async (caller) => (await succeeded(caller.get('/users/me'))).userId;

  describe.each(Object.entries(DIALECTS))('from %s', (_, dialect) => {
    it('gives the same ExecutionContext as the sign-in that its ID token buys', async () => {
      const person = world.person(dialect);
      const own = await person.signIn();
      const context = await succeeded((await person.bearer()).get('/probe'));

      expect(context).toMatchObject({ currentTenant: { slug: 'acme' }, roles: ['ROLE_USER'] });
      expect(context).toEqual(await succeeded(own.get('/probe')));
    });

    it('is refused for another audience, past its expiry, or if it is an ID token', async () => {
      const { bearer } = world.person(dialect);
      const tryWith = async (...token) => outcome((await bearer(...token)).get('/probe'));

      expect(await tryWith(dialect.elsewhere)).toBe('401 token_invalid');
      expect(await tryWith({ exp: now() - 60 })).toBe('401 token_expired');
      expect(await tryWith({}, 'id')).toBe('401 token_invalid');
    });
  });

  it.each(['Entra version 1', 'Entra version 2'])(
    'is refused from another directory, or for an app alone (%s)',
    async (name) => {
      const { bearer, subject } = world.person(DIALECTS[name]);

      for (const claims of [
        DIALECTS[name].common(subject, randomUUID()),
        { scp: undefined, roles: ['Read'] },
      ]) {
        expect(await outcome((await bearer(claims)).get('/probe'))).toBe('401 token_invalid');
      }
    },
  );

  it('creates its user once, however many requests arrive first', async () => {
    const caller = await world.person().bearer();
    const ids = await inParallel(20, () => userIdOf(caller));

    expect(new Set(ids).size).toBe(1);
    expect(await monban.events({ userId: ids[0] }, 'user_created')).toHaveLength(1);
  });

  it('reads the profile, and neither changes it, buys a credential nor administers', async () => {
    const caller = await world.person().bearer();
    const userId = await userIdOf(caller);
    await succeeded(
      (await monban.admin()).patch(`/admin/users/${userId}`, { isSystemAdmin: true }),
    );
    const reads = ['/auth/me', '/users/me/tenants', '/users/me/licenses'].map((path) =>
      caller.get(path),
    );
    const others = [
      caller.patch('/users/me', {}),
      caller.get('/users/me/sessions'),
      caller.post('/auth/switch-tenant', { tenantId: world.tenantId }),
      caller.post('/users/me/email', { email: 'new@example.com' }),
      caller.post('/users/me/identities/entra/start'),
      caller.get('/admin/users'),
    ];

    expect(tally(await Promise.all(reads))).toEqual({ 200: 3 });
    expect(tally(await Promise.all(others))).toEqual({ '403 forbidden': 6 });
    expect(await outcome(caller.post('/auth/refresh'))).toBe('401 refresh_invalid');
  });

  it.each([
    [
      'an admin’s logout-all',
      async ({ userId }) => (await monban.admin()).post(`/admin/users/${userId}/logout-all`),
    ],
    [
      'its tenant admin’s logout-all',
      async ({ userId }) =>
        (await monban.member(world.tenantId, 'ROLE_TENANT_ADMIN')).post(
          `/admin/users/${userId}/logout-all`,
        ),
    ],
    ['the user’s own logout-all', (user) => user.post('/users/me/logout-all')],
    [
      'a deactivation that has been undone',
      async ({ userId }) => {
        const admin = await monban.admin();
        await admin.patch(`/admin/users/${userId}`, { isActive: false });
        return admin.patch(`/admin/users/${userId}`, { isActive: true });
      },
    ],
  ])('is cut off by %s, if it was issued before', async (_, end) => {
    const person = world.person();
    const [user, before, idToken] = [
      await person.signIn(),
      await person.bearer(),
      await person.token('id'),
    ];
    await succeeded(before.get('/probe'));
    await succeeded(end(user));

    expect(await outcome(before.get('/probe'))).toBe('401 session_revoked');
    expect(await outcome(person.exchange(idToken))).toBe('401 token_invalid');
    expect(await outcome((await person.bearer({ iat: now() + 1 })).get('/probe'))).toBe('200');
  });

  it('is not cut off by one logout, nor by the admin of another tenant', async () => {
    const [person, other] = [world.person(), await monban.signUp()];
    const [user, caller] = [await person.signIn(), await person.bearer()];
    await monban.join(user, other.tenantId);
    await succeeded(user.post('/auth/logout'));
    await succeeded(other.post(`/admin/users/${user.userId}/logout-all`));

    expect(await outcome(caller.get('/probe'))).toBe('200');
  });

  it('does not bring back a member who was removed, nor let in a deactivated user', async () => {
    const [person, admin] = [world.person(), await monban.admin()];
    const userId = await userIdOf(await person.bearer());
    const withNewToken = async () =>
      outcome((await person.bearer({ iat: now() + 1 })).get('/probe'));

    await succeeded(admin.delete(`/admin/tenants/${world.tenantId}/members/${userId}`));
    expect(await withNewToken()).toBe('403 forbidden');
    expect((await person.signIn()).auth.currentTenant).toBeNull();
    await succeeded(admin.patch(`/admin/users/${userId}`, { isActive: false }));
    expect(await withNewToken()).toBe('401 session_revoked');
  });

  it('follows a key rollover, and outlasts an outage with the keys that it has', async () => {
    const own = await start();
    const person = own.person();
    const call = async (who = person) => (await who.bearer()).get('/probe');
    await succeeded(call());
    await own.rollKey();
    expect(await outcome(call())).toBe('200');

    await own.issuer.stop();
    own.issuer.issuer.url = own.monban.settings['federation.providers'][2].issuer;
    expect(await outcome(call())).toBe('200');
    const neverFetched = await call(own.person(DIALECTS.Cognito));
    expect([
      neverFetched.status,
      neverFetched.body.code,
      neverFetched.headers['retry-after'],
    ]).toEqual([503, 'unavailable', '5']);
  });

  it('counts for nothing in session mode', async () => {
    const own = await start({ 'auth.method': 'session' });
    expect(await outcome((await own.person().bearer()).get('/probe'))).toBe('401 unauthenticated');
  });
});

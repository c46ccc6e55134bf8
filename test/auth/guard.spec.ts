import { randomUUID } from 'node:crypto';
import {
  inParallel,
  METHODS,
  outcome,
  PASSWORD,
  succeeded,
  until,
  useMonban,
} from '../support/index.js';

describe.each(METHODS)('the guard (%s)', (method) => {
  const monban = useMonban({ 'auth.method': method });
  const grant = (subject, tier, { expiresIn = null, features = [], application = 'notes' } = {}) =>
    monban.db.query(
      `INSERT INTO monban.licenses (user_id, tenant_id, application_id, tier, features, expires_at)
       VALUES ($1, $2, $3, $4, $5, now() + $6::interval)`,
      ...[subject.userId, subject.tenantId, application, tier, JSON.stringify(features), expiresIn],
    );
  const setTenant = (tenantId, assignment) =>
    monban.db.query(`UPDATE monban.tenants SET ${assignment} WHERE id = $1`, tenantId);
  const remove = ({ userId, tenantId }) =>
    monban.db.query(
      'DELETE FROM monban.memberships WHERE user_id = $1 AND tenant_id = $2',
      userId,
      tenantId,
    );

  it('closes a route that declares nothing', async () => {
    expect(await outcome(monban.client().get('/probe'))).toBe('401 unauthenticated');
  });

  it('sees each change at the next request, however often it has seen the session before', async () => {
    const user = await monban.signUp();
    await grant({ tenantId: user.tenantId }, 'basic');
    const me = () => succeeded(user.get('/auth/me'));
    const ofUser = `WHERE user_id = '${user.userId}'`;
    const tiers = ({ licenses }) => licenses.map(({ tier }) => tier).join();
    const changes = [
      [
        `UPDATE monban.users SET department = 'Gates' WHERE id = '${user.userId}'`,
        (now) => now.user.department,
        'Gates',
      ],
      [
        `UPDATE monban.tenants SET plan = 'basic' WHERE id = '${user.tenantId}'`,
        (now) => now.currentTenant.plan,
        'basic',
      ],
      [
        `UPDATE monban.memberships SET role = 'ROLE_USER' ${ofUser}`,
        (now) => now.roles.join(),
        'ROLE_USER',
      ],
      [
        `UPDATE monban.sessions SET amr = '{hwk}' ${ofUser}`,
        (now) => now.session.amr.join(),
        'hwk',
      ],
      [
        `INSERT INTO monban.licenses (user_id, application_id, tier) VALUES ('${user.userId}', 'notes', 'free')`,
        tiers,
        'basic,free',
      ],
      [`UPDATE monban.licenses SET tier = 'enterprise' ${ofUser}`, tiers, 'enterprise,basic'],
      [`DELETE FROM monban.licenses ${ofUser}`, tiers, 'basic'],
    ];
    for (const [change, read, expected] of changes) {
      expect(await me()).toEqual(await me());
      await monban.db.query(change);
      expect(read(await me())).toBe(expected);
    }
  });

  it('sees a licence and a session run out, though no row is written', async () => {
    const user = await monban.signUp();
    await grant({ userId: user.userId }, 'basic', { expiresIn: '1 second' });
    await until(async () => (await outcome(user.get('/probe/notes'))) === '403 license_required');

    const soon = `UPDATE monban.sessions SET idle_expires_at = now() + '1 second' WHERE id = $1`;
    await monban.db.query(soon, user.sessionId);
    await until(async () => (await outcome(user.get('/probe'))) === '401 session_revoked');
    expect((await user.get('/probe')).body.reason).toBe('expired');
  });

  it('keeps what a handler does to its context from the next request', async () => {
    const user = await monban.signUp();
    await grant({ userId: user.userId }, 'basic');
    const before = await succeeded(user.get('/auth/me'));
    await succeeded(user.get('/probe/scribble'));
    expect(await succeeded(user.get('/auth/me'))).toEqual(before);
  });

  it('opens a public route to anyone, and still knows a signed-in caller', async () => {
    const user = await monban.signUp();
    const anonymous = { isAuthenticated: false, userId: null };

    expect((await monban.client().get('/probe/public')).body).toEqual(anonymous);
    expect((await user.get('/probe/public')).body).toEqual({
      isAuthenticated: true,
      userId: user.userId,
    });
    await user.post('/users/me/logout-all');
    expect((await user.get('/probe/public')).body).toEqual(anonymous);
  });

  it('lets a handler’s requirement win over its controller being public', async () => {
    expect(await outcome(monban.client().get('/probe/mostly-public'))).toBe('200');
    expect(await outcome(monban.client().get('/probe/mostly-public/admin'))).toBe(
      '401 unauthenticated',
    );
  });

  it('gives each of many parallel requests its own context, injected or handed', async () => {
    const users = await inParallel(8, () => monban.signUp());
    const seen = await inParallel(40, async (i) => (await users[i % 8].get('/probe/scoped')).body);

    seen.forEach((context, i) => {
      const { userId, tenantId } = users[i % 8];
      expect(context).toEqual({
        isSameObject: true,
        userId,
        tenantId,
        isGuest: false,
        isTenantAdmin: true,
        isSystemAdmin: false,
      });
    });
  });

  it('lets a higher role pass for a lower one, and sees a change of role at once', async () => {
    const user = await monban.signUp();
    const reach = async (caller) => {
      const routes = ['viewer', 'user', 'tenant-admin', 'system-admin'];
      return (await Promise.all(routes.map((route) => caller.get(`/probe/${route}`)))).map(
        ({ status }) => status,
      );
    };

    expect(await reach(await monban.admin())).toEqual([200, 200, 200, 200]);
    expect(await reach(user)).toEqual([200, 200, 200, 403]);
    await monban.join(user, user.tenantId, 'ROLE_USER');
    expect(await reach(user)).toEqual([200, 200, 403, 403]);
    await monban.join(user, user.tenantId, 'ROLE_VIEWER');
    expect(await reach(user)).toEqual([200, 403, 403, 403]);
  });

  describe('licences', () => {
    it('are the user’s and the current tenant’s, unexpired, highest tier first', async () => {
      const [user, other] = [await monban.signUp(), await monban.signUp()];
      const { userId, tenantId } = user;
      await monban.join(user, other.tenantId);
      await grant({ userId }, 'basic');
      await grant({ tenantId }, 'professional', { expiresIn: '1 hour' });
      await grant({ userId }, 'enterprise', { expiresIn: '-1 second' });
      await grant({ tenantId: other.tenantId }, 'enterprise');
      await grant({ userId: other.userId }, 'enterprise');

      const licenses = await succeeded(user.get('/users/me/licenses'));
      expect(licenses).toMatchObject([
        {
          subjectType: 'TENANT',
          subjectId: tenantId,
          tier: 'professional',
          expiresAt: expect.any(String),
        },
        {
          subjectType: 'USER',
          subjectId: userId,
          applicationId: 'notes',
          tier: 'basic',
          features: [],
          expiresAt: null,
        },
      ]);
      expect((await user.get('/probe')).body.effectiveLicenses).toEqual(licenses);
      expect((await user.get('/auth/me')).body.licenses).toEqual(licenses);
    });

    it('open a route by application and tier, from one request to the next', async () => {
      const user = await monban.signUp();
      const { userId } = user;
      const reach = () =>
        Promise.all([outcome(user.get('/probe/notes')), outcome(user.get('/probe/notes-pro'))]);
      const REFUSED = '403 license_required';

      await grant({ userId }, 'enterprise', { application: 'other' });
      expect(await reach()).toEqual([REFUSED, REFUSED]);
      await grant({ userId }, 'basic');
      expect(await reach()).toEqual(['200', REFUSED]);
      await grant({ userId }, 'enterprise');
      expect(await reach()).toEqual(['200', '200']);
      await monban.db.query('DELETE FROM monban.licenses WHERE user_id = $1', userId);
      expect(await reach()).toEqual([REFUSED, REFUSED]);
    });

    it('or the tenant’s plan and overrides give a feature', async () => {
      const user = await monban.signUp();
      const tryFeature = () => outcome(user.get('/probe/ai'));

      expect(await tryFeature()).toBe('403 license_required');
      await setTenant(user.tenantId, `plan = 'professional'`);
      expect(await tryFeature()).toBe('200');
      await setTenant(user.tenantId, `features = '{"advanced_ai": false}'`);
      expect(await tryFeature()).toBe('403 license_required');
      await grant({ userId: user.userId }, 'basic', { features: ['advanced_ai'] });
      expect(await tryFeature()).toBe('200');
    });
  });

  describe('tenants', () => {
    it('lists each with the user’s role, and keeps a switch across a refresh', async () => {
      const owner = await monban.signUp();
      const user = await monban.member(owner.tenantId, 'ROLE_VIEWER');
      await succeeded(user.post('/auth/refresh'));

      expect((await user.get('/users/me')).body).toMatchObject({
        currentTenant: owner.auth.currentTenant,
        roles: ['ROLE_VIEWER'],
      });
      expect((await user.get('/users/me/tenants')).body).toMatchObject([
        { role: 'ROLE_TENANT_ADMIN' },
        { ...owner.auth.currentTenant, role: 'ROLE_VIEWER' },
      ]);
    });

    it('starts a sign-in in the tenant asked for, or else the first one joined', async () => {
      const [user, owner] = [await monban.signUp(), await monban.signUp()];
      await monban.join(user, owner.tenantId);

      expect((await monban.signIn(user.email)).tenantId).toBe(user.tenantId);
      expect((await monban.signIn(user.email, { tenantId: owner.tenantId })).tenantId).toBe(
        owner.tenantId,
      );
    });

    it('lets nobody into a tenant of which they are not a member', async () => {
      const [user, other] = [await monban.signUp(), await monban.signUp()];

      for (const tenantId of [other.tenantId, randomUUID()]) {
        expect(await outcome(user.post('/auth/switch-tenant', { tenantId }))).toBe('403 forbidden');
        expect(await outcome(monban.client().login(user.email, PASSWORD, { tenantId }))).toBe(
          '403 forbidden',
        );
      }
    });

    it('never lets X-Tenant-ID select a tenant', async () => {
      const [user, owner] = [await monban.signUp(), await monban.signUp()];
      await monban.join(user, owner.tenantId);
      const write = (tenantId) => outcome(user.post('/probe', {}, { 'x-tenant-id': tenantId }));

      expect(await write(owner.tenantId)).toBe('409 tenant_changed');
      expect(await write('nonsense')).toBe('409 tenant_changed');
      expect(await write(user.tenantId.toUpperCase())).toBe('201');
    });

    it('never lands a stale tab’s write in the tenant that another tab switched to', async () => {
      const [user, owner] = [await monban.signUp(), await monban.signUp()];
      await monban.join(user, owner.tenantId);
      const stale = user.copy();
      await succeeded(user.post('/auth/switch-tenant', { tenantId: owner.tenantId }));

      const { body } = await stale.post('/probe', {}, { 'x-tenant-id': stale.tenantId });
      expect(body).toMatchObject(
        method === 'jwt'
          ? { currentTenant: { tenantId: stale.tenantId } }
          : { code: 'tenant_changed' },
      );
    });

    it('takes a tenant away at once, and a refresh moves to another of the user’s, or to none', async () => {
      const owner = await monban.signUp();
      const user = await monban.member(owner.tenantId);
      await remove(user);

      const { body } = await user.get('/probe');
      expect(body).toMatchObject(
        method === 'jwt' ? { code: 'token_expired' } : { currentTenant: null, roles: [] },
      );
      expect((await user.post('/auth/refresh')).body.roles).toEqual(['ROLE_TENANT_ADMIN']);
      expect(user.tenantId).not.toBe(owner.tenantId);

      await remove(user);
      expect((await user.post('/auth/refresh')).body).toMatchObject({
        currentTenant: null,
        roles: [],
      });
      expect((await user.get('/users/me')).body.currentTenant).toBeNull();
      expect((await monban.signIn(user.email)).auth.currentTenant).toBeNull();
    });

    it('closes a suspended tenant, and lets its members find their way out', async () => {
      const { tenantId } = await monban.signUp();
      const user = await monban.member(tenantId);
      const phone = await monban.signIn(user.email, { tenantId });
      await setTenant(tenantId, `status = 'suspended'`);

      expect(await outcome(user.get('/probe'))).toBe('403 tenant_suspended');
      const [own] = await succeeded(user.get('/users/me/tenants'));
      await succeeded(user.post('/auth/switch-tenant', { tenantId: own.tenantId }));
      expect(await outcome(user.get('/probe'))).toBe('200');
      expect(await outcome(user.post('/auth/switch-tenant', { tenantId }))).toBe(
        '403 tenant_suspended',
      );
      expect((await phone.post('/auth/refresh')).body.currentTenant.tenantId).toBe(own.tenantId);
    });
  });
});

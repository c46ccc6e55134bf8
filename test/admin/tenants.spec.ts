import { randomUUID } from 'node:crypto';
import { inParallel, METHODS, outcome, succeeded, tally } from '../support/index.js';
import { createUser, editTenant, itemsOf, useAdministration, wrongFields } from './support.js';

describe.each(METHODS)('administering tenants (%s)', (method) => {
  const monban = useAdministration({ 'auth.method': method });
  const memberPath = ({ tenantId }, { userId }) => `/admin/tenants/${tenantId}/members/${userId}`;

  describe('a tenant', () => {
    it('is created with a slug from its name, or with a free one that is given', async () => {
      const create = (fields) => monban.root.post('/admin/tenants', fields);

      expect((await create({ tenantName: 'Acme Inc', plan: 'basic' })).body).toMatchObject({
        slug: 'acme-inc',
        status: 'active',
        limits: { maxUsers: 25 },
        memberCount: 0,
      });
      expect(
        tally(await inParallel(4, () => create({ tenantName: 'Other', slug: 'Chosen' }))),
      ).toEqual({ 201: 1, '409 slug_taken': 3 });
      expect(await itemsOf(monban.root, '/admin/tenants?q=oTHer')).toMatchObject([
        { slug: 'chosen' },
      ]);
    });

    it('merges overrides onto its plan, and drops one that is null', async () => {
      const user = await monban.signUp();
      const edit = (changes) => editTenant(monban, user.tenantId, changes);
      await edit({ limits: { maxUsers: 7, maxStorageGb: 2 }, features: { advanced_ai: true } });
      expect(await outcome(user.get('/probe/ai'))).toBe('200');

      const tenant = await edit({
        plan: 'basic',
        limits: { maxStorageGb: null },
        features: { advanced_ai: null, beta: true },
      });
      expect(tenant.limits).toEqual({ apiRateLimit: 3000, maxStorageGb: 10, maxUsers: 7 });
      expect(tenant.overrides).toEqual({ limits: { maxUsers: 7 }, features: { beta: true } });
      expect(await outcome(user.get('/probe/ai'))).toBe('403 license_required');
    });

    it.each([
      [{ limits: { maxUsers: 0 } }, 'limits.maxUsers'],
      [{ limits: { maxUsers: 1.5 } }, 'limits.maxUsers'],
      [{ limits: { seats: 1 } }, 'limits.seats'],
      [{ limits: [] }, 'limits'],
      [{ limits: 'none' }, 'limits'],
      [{ limits: null }, 'limits'],
      [{ features: { beta: 'yes' } }, 'features'],
      [{ features: { '': true } }, 'features'],
      [{ plan: 'gold' }, 'plan'],
      [{ slug: 'a b' }, 'slug'],
      [{ tenantName: ' ' }, 'tenantName'],
    ])('refuses %j', async (edit, field) => {
      const { root } = monban;
      expect(await wrongFields(root.patch(`/admin/tenants/${root.tenantId}`, edit))).toEqual([
        field,
      ]);
    });

    it('lets its own admin list only it, and change only its name', async () => {
      const admin = await monban.signUp();
      const edit = (changes) => outcome(admin.patch(`/admin/tenants/${admin.tenantId}`, changes));

      expect(await edit({ tenantName: 'Renamed' })).toBe('200');
      for (const more of [
        { plan: 'enterprise' },
        { slug: 'mine' },
        { status: 'active' },
        { limits: { maxUsers: 99 } },
        { features: { beta: true } },
      ]) {
        expect(await edit({ tenantName: 'Again', ...more })).toBe('403 forbidden');
      }
      expect(await itemsOf(admin, '/admin/tenants')).toMatchObject([
        { tenantName: 'Renamed', plan: 'free' },
      ]);
    });

    it('shuts out its admin while it is suspended', async () => {
      const admin = await monban.signUp();
      await editTenant(monban, admin.tenantId, { status: 'suspended' });
      expect(await outcome(admin.get('/admin/users'))).toBe('403 tenant_suspended');
      await editTenant(monban, admin.tenantId, { status: 'active' });
      expect(await outcome(admin.get('/admin/users'))).toBe('200');
    });

    it('is deleted without signing its members out', async () => {
      const { tenantId } = await monban.signUp();
      const member = await monban.member(tenantId);
      await succeeded(monban.root.delete(`/admin/tenants/${tenantId}`));

      expect((await succeeded(member.post('/auth/refresh'))).currentTenant.tenantId).not.toBe(
        tenantId,
      );
      expect((await itemsOf(monban.root, `/admin/audit?tenantId=${tenantId}`))[0]).toMatchObject({
        type: 'tenant_deleted',
        actorId: monban.root.userId,
      });
    });
  });

  describe('a member', () => {
    it('is listed with their profile and role', async () => {
      const admin = await monban.signUp();
      const { email } = await monban.member(admin.tenantId, 'ROLE_VIEWER');
      const list = (query) => itemsOf(admin, `/admin/tenants/${admin.tenantId}/members${query}`);

      expect(await list('')).toMatchObject([
        { email, role: 'ROLE_VIEWER' },
        { email: admin.email, role: 'ROLE_TENANT_ADMIN' },
      ]);
      expect(await list(`?q=${email}`)).toMatchObject([{ email }]);
    });

    it('feels a new role and a removal at the next request', async () => {
      const admin = await monban.signUp();
      const member = await monban.member(admin.tenantId);

      await succeeded(admin.put(memberPath(admin, member), { role: 'ROLE_VIEWER' }));
      expect(await outcome(member.get('/probe/user'))).toBe('403 forbidden');
      await succeeded(admin.delete(memberPath(admin, member)));
      expect(await outcome(member.get('/probe/viewer'))).toBe(
        method === 'jwt' ? '401 token_expired' : '403 forbidden',
      );
      expect(await monban.events(member, 'member_updated')).toMatchObject([
        { actor_id: admin.userId, details: { role: 'ROLE_VIEWER', previousRole: 'ROLE_USER' } },
      ]);
      expect(await monban.events(member, 'member_removed')).toMatchObject([
        { actor_id: admin.userId },
      ]);
    });

    it('cannot be given the system admin role', async () => {
      const admin = await monban.signUp();
      expect(
        await wrongFields(admin.put(memberPath(admin, admin), { role: 'ROLE_SYSTEM_ADMIN' })),
      ).toEqual(['role']);
    });

    it('is added once by a system admin, however often that is asked', async () => {
      const [owner, user] = [await monban.signUp(), await createUser(monban)];
      const answers = await inParallel(4, () =>
        monban.root.put(memberPath(owner, user), { role: 'ROLE_USER' }),
      );

      expect(tally(answers)).toEqual({ 200: 4 });
      expect(await monban.events(user, 'member_added')).toMatchObject([
        { actor_id: monban.root.userId },
      ]);
    });

    it('stays while the only active admin', async () => {
      const admin = await monban.signUp();
      await createUser(monban, {
        tenantId: admin.tenantId,
        role: 'ROLE_TENANT_ADMIN',
        isActive: false,
      });

      for (const caller of [admin, monban.root]) {
        expect(await outcome(caller.delete(memberPath(admin, admin)))).toBe('409 last_admin');
        expect(await outcome(caller.put(memberPath(admin, admin), { role: 'ROLE_USER' }))).toBe(
          '409 last_admin',
        );
      }
    });

    it('stays when all the admins leave at once', async () => {
      const owner = await monban.signUp();
      const admins = [
        owner,
        ...(await inParallel(3, () => monban.member(owner.tenantId, 'ROLE_TENANT_ADMIN'))),
      ];
      const answers = await Promise.all(
        admins.map((admin) => admin.delete(memberPath(owner, admin))),
      );

      expect(tally(answers)).toEqual({ 204: 3, '409 last_admin': 1 });
    });
  });

  describe('a licence', () => {
    const grant = (subjectType, subjectId, more = {}) =>
      monban.root.post('/admin/licenses', {
        subjectType,
        subjectId,
        applicationId: 'notes',
        tier: 'basic',
        ...more,
      });

    it('holds from the next request until it is revoked', async () => {
      const user = await monban.signUp({ tenantName: 'Licensed' });
      const more = { features: ['advanced_ai'], expiresAt: '2999-01-01T09:00:00+09:00' };
      const license = await succeeded(grant('TENANT', user.tenantId, more));

      expect(license).toMatchObject({
        subjectName: 'Licensed',
        expiresAt: '2999-01-01T00:00:00.000Z',
      });
      expect([
        await outcome(user.get('/probe/notes')),
        await outcome(user.get('/probe/ai')),
      ]).toEqual(['200', '200']);
      await succeeded(monban.root.delete(`/admin/licenses/${license.id}`));
      expect(await outcome(user.get('/probe/notes'))).toBe('403 license_required');
      expect((await itemsOf(user, '/admin/audit?limit=2')).map(({ type }) => type)).toEqual([
        'license_revoked',
        'license_granted',
      ]);
    });

    it('is found by subject and by application', async () => {
      const user = await monban.signUp({ displayName: 'Person', tenantName: 'Firm' });
      await grant('USER', user.userId, { applicationId: 'sheets' });
      await grant('TENANT', user.tenantId, { applicationId: 'sheets' });
      await grant('USER', user.userId);
      const names = async (query) =>
        (await itemsOf(monban.root, `/admin/licenses?${query}`)).map(
          ({ subjectName }) => subjectName,
        );

      expect(await names('applicationId=sheets')).toEqual(['Firm', 'Person']);
      expect(await names('applicationId=sheets&subjectType=TENANT')).toEqual(['Firm']);
      expect(await names(`subjectId=${user.userId}`)).toEqual(['Person', 'Person']);
    });

    it('needs a subject of the type that is named', async () => {
      expect(await outcome(grant('USER', monban.root.tenantId))).toBe('404 not_found');
      expect(await outcome(grant('TENANT', randomUUID()))).toBe('404 not_found');
    });

    it.each([
      'soon',
      '2030-02-30',
      '2030-01-01T00:00:00',
      '0000-01-01',
      '9999-12-31T23:00:00-05:00',
      5,
    ])('refuses to expire at %s', async (expiresAt) => {
      expect(await wrongFields(grant('USER', monban.root.userId, { expiresAt }))).toEqual([
        'expiresAt',
      ]);
    });
  });
});

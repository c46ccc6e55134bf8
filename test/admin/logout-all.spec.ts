import { randomUUID } from 'node:crypto';
import { METHODS, outcome, useMonban } from '../support/index.js';

describe.each(METHODS)('an admin’s logout-all (%s)', (method) => {
  const monban = useMonban({ 'auth.method': method });
  const logoutAll = (admin, { userId }) => admin.post(`/admin/users/${userId}/logout-all`);

  it('ends every session of the user, and records who ended which', async () => {
    const [admin, user, bystander] = [
      await monban.admin(),
      await monban.signUp(),
      await monban.signUp(),
    ];
    const phone = await monban.signIn(user.email);

    expect((await logoutAll(admin, user)).body).toEqual({ revoked: 2 });

    for (const device of [user, phone]) {
      expect((await device.get('/users/me')).body).toMatchObject({
        code: 'session_revoked',
        reason: 'admin_logout',
      });
      expect(await outcome(device.post('/auth/refresh'))).toBe('401 session_revoked');
    }
    expect(await outcome(bystander.get('/users/me'))).toBe('200');
    const [event] = await monban.events(user, 'logout_all');
    expect(event.actor_id).toBe(admin.userId);
    expect(event.details.sessionIds.sort()).toEqual([user.sessionId, phone.sessionId].sort());
    expect((await logoutAll(admin, user)).body).toEqual({ revoked: 0 });
  });

  it('reaches, from a tenant admin, only the member’s sessions in that tenant', async () => {
    const admin = await monban.signUp();
    const here = await monban.member(admin.tenantId);
    const elsewhere = await monban.signIn(here.email);

    expect((await logoutAll(admin, here)).body).toEqual({ revoked: 1 });
    expect(await outcome(here.get('/users/me'))).toBe('401 session_revoked');
    expect(await outcome(elsewhere.get('/users/me'))).toBe('200');
  });

  it('leaves a session that has switched away nothing that still acts in the tenant', async () => {
    const admin = await monban.signUp();
    const user = await monban.member(admin.tenantId);
    const [staleTab, [own]] = [user.copy(), (await user.get('/users/me/tenants')).body];
    await user.post('/auth/switch-tenant', { tenantId: own.tenantId });

    expect((await logoutAll(admin, user)).body).toEqual({ revoked: 0 });
    expect(await outcome(staleTab.get('/probe', { 'x-tenant-id': admin.tenantId }))).toBe(
      method === 'jwt' ? '401 token_expired' : '409 tenant_changed',
    );
    expect(await outcome(user.get('/probe'))).toBe('200');
    await user.post('/auth/switch-tenant', { tenantId: admin.tenantId });
    expect((await user.get('/probe')).body.currentTenant.tenantId).toBe(admin.tenantId);
  });

  it('does not tell a tenant admin whether an outsider exists', async () => {
    const [admin, outsider] = [await monban.signUp(), await monban.signUp()];

    expect(await outcome(logoutAll(admin, outsider))).toBe('404 not_found');
    expect(await outcome(logoutAll(admin, { userId: randomUUID() }))).toBe('404 not_found');
    expect(await outcome(logoutAll(await monban.admin(), { userId: randomUUID() }))).toBe(
      '404 not_found',
    );
    expect(await outcome(outsider.get('/users/me'))).toBe('200');
  });
});

import { METHODS, outcome, succeeded, useMonban } from '../support/index.js';

const COMPACT = 'VACUUM FULL monban.sessions, monban.users, monban.memberships, monban.tenants';

describe.each(METHODS)('a session that the guard has read before (%s)', (method) => {
  const monban = useMonban({ 'auth.method': method });

  const me = (user) => succeeded(user.get('/auth/me'));

  it.each([
    [
      `UPDATE monban.users SET department = 'Legal' WHERE id = $1`,
      { user: { department: 'Legal' } },
    ],
    [
      `UPDATE monban.memberships SET role = 'ROLE_VIEWER' WHERE user_id = $1`,
      { roles: ['ROLE_VIEWER'] },
    ],
    [`UPDATE monban.sessions SET amr = '{otp}' WHERE user_id = $1`, { session: { amr: ['otp'] } }],
    [
      `UPDATE monban.tenants SET name = 'Renamed' FROM monban.memberships WHERE tenant_id = id AND user_id = $1`,
      { currentTenant: { tenantName: 'Renamed' } },
    ],
    [
      `INSERT INTO monban.licenses (user_id, application_id, tier) VALUES ($1, 'notes', 'basic')`,
      { licenses: [{ applicationId: 'notes' }] },
    ],
  ])('follows a write that Monban did not make: %s', async (statement, changed) => {
    const user = await monban.signUp();
    expect(await me(user)).not.toMatchObject(changed);
    await monban.db.query(statement, user.userId);
    expect(await me(user)).toMatchObject(changed);
  });

  it('stays signed in when its rows move', async () => {
    const [earlier, user] = [await monban.signUp(), await monban.signUp()];
    const before = await me(user);
    await monban.db.query('DELETE FROM monban.users WHERE id = $1', earlier.userId);
    await monban.db.query(COMPACT);
    expect(await me(user)).toEqual(before);
  });

  it('is not kept alive by rows of the same transaction that take the place of its own', async () => {
    const [deleted, other] = [await monban.signUp(), await monban.signUp()];
    const rewrite = ({ userId, tenantId }) => `
      UPDATE monban.sessions SET scope = scope WHERE user_id = '${userId}';
      UPDATE monban.users SET locale = locale WHERE id = '${userId}';
      UPDATE monban.memberships SET role = role WHERE user_id = '${userId}';
      UPDATE monban.tenants SET name = name WHERE id = '${tenantId}';`;
    await monban.db.query(COMPACT);
    await monban.db.query(rewrite(deleted) + rewrite(other));
    await monban.db.query(COMPACT);
    await me(deleted);

    await monban.db.query('DELETE FROM monban.users WHERE id = $1', deleted.userId);
    await monban.db.query('DELETE FROM monban.tenants WHERE id = $1', deleted.tenantId);
    await monban.db.query(COMPACT);
    expect(await outcome(deleted.get('/auth/me'))).toBe('401 session_revoked');
  });
});

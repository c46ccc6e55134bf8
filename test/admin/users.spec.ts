import { randomUUID } from 'node:crypto';
import { codesOf, wrongFor } from '../otp/codes.js';
import {
  inParallel,
  METHODS,
  newEmail,
  outcome,
  PASSWORD,
  succeeded,
  tally,
  until,
  useServers,
} from '../support/index.js';
import {
  createUser,
  editTenant,
  invite,
  itemsOf,
  useAdministration,
  wrongFields,
} from './support.js';

describe.each(METHODS)('administering users (%s)', (method) => {
  const monban = useAdministration({
    'auth.method': method,
    'auth.lockout.attempts': 2,
    'auth.otp.dailySends': 1,
    'auth.otp.dailyGuesses': 1,
  });
  const { request, mailed, verify, follow } = codesOf(monban);
  const edit = ({ userId }, changes) => monban.root.patch(`/admin/users/${userId}`, changes);

  /** Whether the account's password outlives a sign-in by whoever reads its mail. */
  async function keepsPassword({ userId }) {
    const { email } = await succeeded(monban.root.get(`/admin/users/${userId}`));
    await succeeded(monban.client().post('/auth/otp/request', { email, purpose: 'LOGIN' }));
    const { token } = await until(() =>
      monban.inbox.to(email).find(({ link }) => link?.includes('LOGIN')),
    );
    await succeeded(monban.client().post('/auth/otp/magic-verify', { token }));
    return (await monban.client().login(email)).status === 200;
  }

  it('creates a user in a tenant, who can sign in there', async () => {
    const { tenantId } = await monban.signUp();
    const attributes = { costCentre: 7, valueOf: ['a', { b: null }] };
    const user = await createUser(monban, {
      tenantId,
      role: 'ROLE_VIEWER',
      department: 'Sales',
      attributes,
    });

    expect(user).toMatchObject({
      department: 'Sales',
      emailVerified: false,
      isSystemAdmin: false,
      memberships: [{ tenantId, role: 'ROLE_VIEWER' }],
    });
    expect(user.attributes).toEqual(attributes);
    expect((await monban.signIn(user.email)).auth.roles).toEqual(['ROLE_VIEWER']);
    expect(await monban.events(user, 'user_created')).toMatchObject([
      { actor_id: monban.root.userId },
    ]);
  });

  it('mails a set-up link to a user without a password, and again to a corrected address', async () => {
    const user = await createUser(monban, { password: undefined });
    const misdirected = await monban.inbox.next(user.email);
    const setUp = ({ token }) =>
      outcome(monban.client().post('/auth/password-reset', { token, newPassword: PASSWORD }));

    const email = newEmail();
    await succeeded(edit(user, { email }));
    expect(await setUp(misdirected)).toBe('401 otp_invalid');
    expect(await setUp(await monban.inbox.next(email))).toBe('204');
    expect(await outcome(monban.client().login(email))).toBe('200');
  });

  it('creates nobody if the tenant is full or unknown, or the address is taken', async () => {
    const owner = await monban.signUp();
    await editTenant(monban, owner.tenantId, { limits: { maxUsers: 1 } });
    const email = newEmail();
    const create = (more) => outcome(monban.root.post('/admin/users', { email, ...more }));

    expect(await create({ tenantId: owner.tenantId })).toBe('409 seat_limit');
    expect(await create({ tenantId: randomUUID() })).toBe('404 not_found');
    expect(await create({ email: owner.email.toUpperCase() })).toBe('409 email_taken');
    expect(await itemsOf(monban.root, `/admin/users?q=${email}`)).toEqual([]);
  });

  it.each([
    ['role', 'ROLE_USER'],
    ['isActive', 'false'],
    ['attributes', []],
    ['attributes', null],
    ['attributes', { long: 'x'.repeat(20_000) }],
    ['origin', 'signup'],
    ['password', 'short'],
  ])('refuses a bad %s', async (field, value) => {
    const body = { email: newEmail(), [field]: value };
    expect(await wrongFields(monban.root.post('/admin/users', body))).toEqual([field]);
  });

  it('shows a tenant admin their members, and nothing of them from beyond the tenant', async () => {
    const admin = await monban.signUp();
    const member = await monban.member(admin.tenantId);
    await edit(member, { attributes: { note: 'internal' } });
    const items = await itemsOf(admin, '/admin/users');
    const read = await succeeded(admin.get(`/admin/users/${member.userId}`));

    expect(items.map(({ userId }) => userId)).toEqual([member.userId, admin.userId]);
    expect(read.memberships).toMatchObject([{ tenantId: admin.tenantId }]);
    expect(JSON.stringify([items, read])).not.toMatch(/internal|isSystemAdmin/);
    expect((await monban.root.get(`/admin/users/${member.userId}`)).body.memberships).toHaveLength(
      2,
    );
  });

  it('ends a deactivated user’s sessions for good', async () => {
    const user = await monban.signUp();
    await succeeded(edit(user, { isActive: false }));
    expect(await outcome(monban.client().login(user.email))).toBe('401 invalid_credentials');

    await succeeded(edit(user, { isActive: true }));
    expect((await user.get('/users/me')).body).toMatchObject({
      code: 'session_revoked',
      reason: 'deactivated',
    });
    expect(await outcome(user.post('/auth/refresh'))).toBe('401 session_revoked');
    expect(await outcome(monban.client().login(user.email))).toBe('200');
  });

  it('leaves no session to a sign-in that races the deactivation', async () => {
    const user = await monban.signUp();
    const devices = Array.from({ length: 8 }, () => monban.client());
    await Promise.all([
      ...devices.map((device) => device.login(user.email)),
      succeeded(edit(user, { isActive: false })),
    ]);
    await succeeded(edit(user, { isActive: true }));

    for (const device of devices) expect((await device.get('/users/me')).status).toBe(401);
  });

  it('ends the sessions of a user whose password is set, and records no password', async () => {
    const user = await monban.signUp();
    await succeeded(edit(user, { password: 'a new long password' }));

    expect(await outcome(user.get('/users/me'))).toBe('401 session_revoked');
    expect(await outcome(monban.client().login(user.email, PASSWORD))).toBe(
      '401 invalid_credentials',
    );
    expect(await outcome(monban.client().login(user.email, 'a new long password'))).toBe('200');
    expect(await monban.events(user, 'user_updated')).toMatchObject([
      {
        actor_id: monban.root.userId,
        details: { fields: ['password'], sessionIds: [user.sessionId] },
      },
    ]);
    expect(await monban.db.dump()).not.toContain('a new long password');
  });

  it('leaves a changed address unverified unless told, and tells the verified old one', async () => {
    const user = await createUser(monban, { emailVerified: true });
    const email = newEmail();

    expect((await edit(user, { email: user.email })).body.emailVerified).toBe(true);
    expect((await edit(user, { email })).body).toMatchObject({ email, emailVerified: false });
    expect((await monban.inbox.next(user.email)).text).toContain(email);
    expect((await edit(user, { email: newEmail(), emailVerified: true })).body.emailVerified).toBe(
      true,
    );
  });

  it('neither makes an account claimable by an edit, nor shields a stranger’s by one', async () => {
    const [moved, unverified, untouched] = await inParallel(3, () => monban.signUp());
    for (const user of [moved, unverified]) await edit(user, { emailVerified: true });
    await edit(moved, { email: newEmail() });
    await edit(unverified, { emailVerified: false });
    await edit(untouched, { email: untouched.email, emailVerified: false, displayName: 'Same' });

    expect(await Promise.all([moved, unverified, untouched].map(keepsPassword))).toEqual([
      true,
      true,
      false,
    ]);
  });

  it('leaves an unproven account claimable under its new address', async () => {
    const user = await monban.signUp();
    await succeeded(edit(user, { email: newEmail() }));

    expect(await keepsPassword(user)).toBe(false);
  });

  it.each([
    ['a change of address', ({ email }) => [{ email: newEmail() }, { email }]],
    ['deactivation', () => [{ isActive: false }, { isActive: true }]],
  ])('voids codes and links by %s, even if it is undone', async (_, editsOf) => {
    const user = await createUser(monban);
    const { code, token } = await mailed(user.email);
    for (const changes of editsOf(user)) await succeeded(edit(user, changes));

    expect(await outcome(follow(token))).toBe('401 otp_invalid');
    expect(await outcome(verify(user.email, code))).toBe('401 otp_invalid');
  });

  it('resets the limits on codes when it unlocks an account', async () => {
    const { userId, email } = await createUser(monban);
    const { code } = await mailed(email);
    await verify(email, wrongFor(code));
    expect(tally([await request(email), await verify(email, code)])).toEqual({
      '429 rate_limited': 2,
    });

    await succeeded(monban.root.post(`/admin/users/${userId}/unlock`));
    expect(await outcome(verify(email, (await mailed(email)).code))).toBe('200');
  });

  it('shows a tenant admin the wrong passwords of their members, and of nobody else', async () => {
    const [admin, outsider] = await inParallel(2, () => monban.signUp());
    const { tenantId } = admin;
    const member = await createUser(monban, { tenantId });
    await monban.client().login(member.email, 'wrong');
    for (const email of [outsider.email, newEmail()])
      await monban.client().login(email, 'wrong', { tenantId });

    expect(await itemsOf(admin, '/admin/audit?outcome=failure')).toMatchObject([
      { userId: member.userId, reason: 'wrong_password' },
    ]);
  });

  it('grants and withdraws the system admin role at the next request', async () => {
    const user = await monban.signUp();
    await edit(user, { isSystemAdmin: true });
    expect(await outcome(user.get('/admin/licenses'))).toBe('200');
    await edit(user, { isSystemAdmin: false });
    expect(await outcome(user.get('/admin/licenses'))).toBe('403 forbidden');
  });

  it('unlocks an account', async () => {
    const user = await monban.signUp();
    await inParallel(2, () => monban.client().login(user.email, 'wrong'));
    expect(await outcome(monban.client().login(user.email))).toBe('429 rate_limited');

    await succeeded(monban.root.post(`/admin/users/${user.userId}/unlock`));
    expect(await outcome(monban.client().login(user.email))).toBe('200');
  });

  describe('deleting a user', () => {
    const remove = ({ userId }) => succeeded(monban.root.delete(`/admin/users/${userId}`));

    it('removes their personal data everywhere, and keeps the trail', async () => {
      const [name, headers] = [`gone${method}`, { 'user-agent': `agent-gone${method}` }];
      const email = `${name}@${name}.example.com`;
      await monban.client(headers).login(email, 'before the account existed');
      const user = await monban.signUp({ email }, headers);
      await monban.client(headers).login(email, PASSWORD, { deviceId: `${name}-phone` });
      await user.post('/auth/refresh');
      await invite(user);
      const inviter = await monban.signUp();
      await invite(inviter, email);
      await edit(user, { attributes: { name } });
      const trail = () => itemsOf(monban.root, `/admin/audit?userId=${user.userId}`);
      const before = await trail();

      await remove(user);

      expect(await monban.db.dump()).not.toContain(name);
      expect(await itemsOf(monban.root, `/admin/audit?email=${email}`)).toEqual([]);
      expect(
        await itemsOf(monban.root, `/admin/audit?actorId=${user.userId}&ip=127.0.0.1`),
      ).toEqual([]);
      const [deletion, ...kept] = await trail();
      expect(deletion).toMatchObject({ type: 'user_deleted', actorId: monban.root.userId });
      expect(kept.map(({ id }) => id)).toEqual(before.map(({ id }) => id));
      expect(kept.filter(({ ip }) => ip).map(({ actorId }) => actorId)).toEqual([
        monban.root.userId,
      ]);
      expect(await outcome(user.get('/users/me'))).toBe('401 session_revoked');
      expect((await monban.signUp({ email })).userId).not.toBe(user.userId);
    });

    it.each([
      [
        'their tenant',
        (user) => user.patch(`/admin/tenants/${user.tenantId}`, { tenantName: 'Kept' }),
        'Kept',
      ],
      ['they', (user) => edit(user, { displayName: 'Other' }), 'Unnamed'],
    ])(
      'leaves nothing of their first name after %s took another',
      async (_, rename, tenantName) => {
        const displayName = `n${randomUUID().slice(0, 8)}`;
        const user = await monban.signUp({ displayName });
        await succeeded(rename(user));
        await remove(user);

        expect(await monban.db.dump()).not.toContain(displayName);
        expect((await monban.root.get(`/admin/tenants/${user.tenantId}`)).body).toMatchObject({
          tenantName,
        });
      },
    );

    async function moveThemselves(user) {
      const email = newEmail();
      await succeeded(user.post('/users/me/email', { email }));
      const { token } = await monban.inbox.next(email);
      await succeeded(user.post('/users/me/email/confirm', { token }));
    }
    const moveByAdmin = (user) => succeeded(edit(user, { email: newEmail() }));

    it.each([
      ['erases a proven address that they left', true, moveThemselves, 0],
      ['erases a proven address that an admin replaced', true, moveByAdmin, 0],
      ['keeps a former address that they never proved', false, moveByAdmin, 1],
    ])('%s', async (_, emailVerified, move, left) => {
      const [user, inviter] = await inParallel(2, () => monban.signUp());
      const { email } = await succeeded(edit(user, { emailVerified }));
      await succeeded(invite(inviter, email));
      await move(user);
      await remove(user);

      expect(await itemsOf(monban.root, `/admin/audit?email=${email}`)).toHaveLength(left);
    });

    it('takes a tenant’s last admin too, and leaves a shared tenant its name', async () => {
      const owner = await monban.signUp();
      const member = await monban.member(owner.tenantId);
      await remove(owner);

      expect((await member.get('/users/me')).body.currentTenant).toEqual(owner.auth.currentTenant);
    });

    it('erases a long history', async () => {
      const user = await monban.signUp();
      await monban.db.query(
        `INSERT INTO monban.audit_events (type, outcome, auth_method, user_id, user_agent)
         SELECT 'refresh', 'success', 'jwt', $1, 'old' FROM generate_series(1, 5500)`,
        user.userId,
      );
      await remove(user);

      const events = await monban.events(user, 'refresh');
      expect(events.filter((event) => event.user_agent === null)).toHaveLength(5500);
    });
  });
});

describe.each(METHODS)('the last system admin (%s)', (method) => {
  const start = useServers({ 'auth.method': method });
  const ways = [
    (admin) => admin.delete(`/admin/users/${admin.userId}`),
    (admin) => admin.patch(`/admin/users/${admin.userId}`, { isActive: false }),
    (admin) => admin.patch(`/admin/users/${admin.userId}`, { isSystemAdmin: false }),
  ];

  it('cannot be deleted, deactivated or demoted, though a deactivated one exists', async () => {
    const root = await (await start()).admin();
    await createUser({ root }, { isSystemAdmin: true, isActive: false });

    for (const leave of ways) expect(await outcome(leave(root))).toBe('409 last_admin');
  });

  it('remains when all of them leave at once', async () => {
    const monban = await start();
    const root = await monban.admin();
    const others = await inParallel(5, async () =>
      monban.signIn((await createUser({ root }, { isSystemAdmin: true })).email),
    );

    const answers = tally(
      await Promise.all([root, ...others].map((admin, i) => ways[i % 3](admin))),
    );

    expect(answers['409 last_admin']).toBe(1);
    expect(
      await monban.db.query('SELECT FROM monban.users WHERE is_system_admin AND is_active'),
    ).toHaveLength(1);
  });
});

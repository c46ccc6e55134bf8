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
  invited,
  itemsOf,
  useAdministration,
  wrongFields,
} from './support.js';

const accept = (client, { token }, more = {}) =>
  client.post('/auth/invitations/accept', { token, ...more });
const listPath = ({ tenantId }) => `/admin/tenants/${tenantId}/invitations`;

describe.each(METHODS)('invitations (%s)', (method) => {
  const monban = useAdministration({ 'auth.method': method });
  const verify = ({ token }) =>
    succeeded(monban.client().get(`/auth/invitations/verify?token=${token}`));
  const acceptAsNew = (invitation) => accept(monban.client(), invitation, { password: PASSWORD });
  const add = ({ tenantId }, { userId }) =>
    monban.root.put(`/admin/tenants/${tenantId}/members/${userId}`, { role: 'ROLE_USER' });
  const expire = ({ id }) =>
    monban.db.query('UPDATE monban.invitations SET expires_at = now() WHERE id = $1', id);

  it('puts the token in the mail and nowhere else', async () => {
    const [admin, email] = [
      await monban.signUp({ tenantName: 'Acme', displayName: 'Owner' }),
      newEmail(),
    ];
    const { text } = await invite(admin, ` ${email.toUpperCase()}`);
    const mail = await monban.inbox.next(email);

    expect(mail.text).toContain('Owner has invited you to join Acme');
    expect(mail.link).toBe(`http://localhost:3000/ui/invitation?token=${mail.token}`);
    expect(text + (await admin.get(listPath(admin))).text + (await monban.db.dump())).not.toContain(
      mail.token,
    );
  });

  it('can be read any number of times, and then gives a new user an account in the tenant', async () => {
    const admin = await monban.signUp({ tenantName: 'Acme' });
    const invitation = await invited(monban, admin, newEmail(), { role: 'ROLE_VIEWER' });
    const { email } = invitation;
    for (const preview of await inParallel(2, () => verify(invitation))) {
      expect(preview).toEqual({
        valid: true,
        tenantName: 'Acme',
        email,
        role: 'ROLE_VIEWER',
        hasAccount: false,
      });
    }

    const user = monban.client();
    expect(await wrongFields(accept(user, invitation))).toEqual(['password']);
    await succeeded(accept(user, invitation, { password: PASSWORD, displayName: 'New' }));
    expect((await user.get('/users/me')).body).toMatchObject({
      email,
      emailVerified: true,
      displayName: 'New',
      roles: ['ROLE_VIEWER'],
      currentTenant: { tenantId: admin.tenantId },
    });
    expect(await verify(invitation)).toEqual({ valid: false });
    expect(await monban.events(user, 'invitation_accepted')).toHaveLength(1);
  });

  it('moves an existing user’s session into the tenant, and gives them no other', async () => {
    const [admin, user] = [await monban.signUp(), await monban.signUp()];
    const { sessionId } = user;
    const invitation = await invited(monban, admin, user.email);
    expect((await verify(invitation)).hasAccount).toBe(true);

    const { body, headers } = await accept(user, invitation);
    expect(body).toMatchObject({
      currentTenant: { tenantId: admin.tenantId },
      session: { id: sessionId },
      user: { emailVerified: true },
    });
    expect(body.tokens?.refreshToken).toBeUndefined();
    expect(String(headers['set-cookie'])).not.toMatch(/monban_(refresh|session)/);
    expect((await user.get('/users/me')).body.roles).toEqual(['ROLE_USER']);
  });

  it('is no way into an existing account, nor for another account', async () => {
    const [admin, user, other] = await inParallel(3, () => monban.signUp());
    const invitation = await invited(monban, admin, user.email);

    expect(await outcome(acceptAsNew(invitation))).toBe('401 unauthenticated');
    expect(await outcome(accept(other, invitation))).toBe('403 forbidden');
    expect(await outcome(accept(user, invitation))).toBe('200');
  });

  it('gives a stranger who registered the address neither the membership nor its seat', async () => {
    const admin = await monban.signUp();
    await editTenant(monban, admin.tenantId, { limits: { maxUsers: 2 } });
    const invitation = await invited(monban, admin);
    const stranger = await monban.signUp({ email: invitation.email });

    expect(await outcome(stranger.post('/auth/switch-tenant', { tenantId: admin.tenantId }))).toBe(
      '403 forbidden',
    );
    expect(await outcome(accept(stranger, { token: invitation.id }))).toBe('401 otp_invalid');
    expect(await outcome(add(admin, stranger))).toBe('409 seat_limit');
    expect((await verify(invitation)).valid).toBe(true);
  });

  it('is used once under parallel calls', async () => {
    const [admin, user] = [await monban.signUp(), await monban.signUp()];
    const [forNew, forExisting] = [
      await invited(monban, admin),
      await invited(monban, admin, user.email),
    ];
    const once = { 200: 1, '401 otp_invalid': 5 };

    expect(tally(await inParallel(6, () => acceptAsNew(forNew)))).toEqual(once);
    expect(tally(await inParallel(6, () => accept(user.copy(), forExisting)))).toEqual(once);
  });

  it('stops working when it is replaced, revoked or expired, or its tenant is deleted', async () => {
    const admin = await monban.signUp();
    const replaced = await invited(monban, admin);
    const latest = await invited(monban, admin, replaced.email, { role: 'ROLE_VIEWER' });
    const [revoked, expired] = [await invited(monban, admin), await invited(monban, admin)];
    await succeeded(admin.delete(`${listPath(admin)}/${revoked.id}`));
    await expire(expired);

    expect(await itemsOf(admin, listPath(admin))).toMatchObject([
      { id: latest.id, role: 'ROLE_VIEWER' },
    ]);
    for (const dead of [replaced, revoked, expired])
      expect(await outcome(acceptAsNew(dead))).toBe('401 otp_invalid');
    await monban.root.delete(`/admin/tenants/${admin.tenantId}`);
    expect(await outcome(acceptAsNew(latest))).toBe('401 otp_invalid');
  });

  it('waits while its tenant is suspended, and lets a user leave a suspended one', async () => {
    const [admin, user] = [await monban.signUp(), await monban.signUp()];
    const invitation = await invited(monban, admin, user.email);
    for (const { tenantId } of [admin, user])
      await editTenant(monban, tenantId, { status: 'suspended' });
    expect(await outcome(accept(user, invitation))).toBe('403 tenant_suspended');

    await editTenant(monban, admin.tenantId, { status: 'active' });
    expect(await outcome(accept(user, invitation))).toBe('200');
  });

  it('does not let a removed member back in', async () => {
    const admin = await monban.signUp();
    const invitation = await invited(monban, admin, newEmail(), { role: 'ROLE_TENANT_ADMIN' });
    const { email, tenantId } = invitation;
    const { userId } = await createUser(monban, { email, tenantId, role: 'ROLE_VIEWER' });
    await succeeded(admin.delete(`/admin/tenants/${tenantId}/members/${userId}`));

    expect(await outcome(accept(await monban.signIn(email), invitation))).toBe('401 otp_invalid');
  });

  const asMember = ({ tenantId, userId }) => `/admin/tenants/${tenantId}/members/${userId}`;
  const asUser = ({ userId }) => `/admin/users/${userId}`;
  it.each([
    ['deleted', (sender) => monban.root.delete(asUser(sender))],
    ['deactivated', (sender) => monban.root.patch(asUser(sender), { isActive: false })],
    ['demoted', (sender) => monban.root.put(asMember(sender), { role: 'ROLE_USER' })],
    ['removed', (sender) => monban.root.delete(asMember(sender))],
  ])('stops working, and frees its seat, once its sender is %s', async (_, dismiss) => {
    const owner = await monban.signUp();
    const sender = await monban.member(owner.tenantId, 'ROLE_TENANT_ADMIN');
    await editTenant(monban, owner.tenantId, { limits: { maxUsers: 3 } });
    const invitation = await invited(monban, sender);
    expect(await itemsOf(owner, listPath(owner))).toMatchObject([{ invitedBy: sender.userId }]);

    await succeeded(dismiss(sender));
    expect(await outcome(acceptAsNew(invitation))).toBe('401 otp_invalid');
    expect(await itemsOf(owner, listPath(owner))).toEqual([]);
    await editTenant(monban, owner.tenantId, {
      limits: { maxUsers: (await itemsOf(owner, '/admin/users')).length + 1 },
    });
    expect(await outcome(invite(owner))).toBe('201');
  });

  it('holds for as long as a sender from outside the tenant is a system admin', async () => {
    const [owner, sender] = await inParallel(2, () => monban.signUp());
    await succeeded(monban.root.patch(asUser(sender), { isSystemAdmin: true }));
    const { email } = await succeeded(sender.post(listPath(owner), { email: newEmail() }));
    const mail = await monban.inbox.next(email);
    expect((await verify(mail)).valid).toBe(true);

    await succeeded(monban.root.patch(asUser(sender), { isSystemAdmin: false }));
    expect((await verify(mail)).valid).toBe(false);
  });

  it('records why an acceptance was refused', async () => {
    const [admin, user, other] = await inParallel(3, () => monban.signUp());
    const invitation = await invited(monban, admin, user.email);
    await accept(other, invitation);
    await accept(other, { token: invitation.id });

    const query = `type=invitation_accepted&outcome=failure&actorId=${other.userId}`;
    expect(await itemsOf(monban.root, `/admin/audit?${query}`)).toMatchObject([
      { reason: 'unknown_invitation', tenantId: null },
      {
        reason: 'another_account',
        tenantId: admin.tenantId,
        details: { invitationId: invitation.id },
      },
    ]);
  });

  it('is not sent to a member', async () => {
    const admin = await monban.signUp();
    expect(await outcome(invite(admin, admin.email))).toBe('409 already_member');
  });

  describe('seats', () => {
    it('are held by pending invitations, under parallel calls', async () => {
      const admin = await monban.signUp();
      expect(tally(await inParallel(12, () => invite(admin)))).toEqual({
        201: 4,
        '409 seat_limit': 8,
      });

      const [first, second] = await itemsOf(admin, listPath(admin));
      expect(await outcome(invite(admin, first.email))).toBe('201');
      await expire(second);
      expect(await outcome(invite(admin))).toBe('201');
      expect(await outcome(invite(admin))).toBe('409 seat_limit');
    });

    it('hold when invitations, acceptances and direct adds race', async () => {
      const admin = await monban.signUp();
      const pending = [await invited(monban, admin), await invited(monban, admin)];
      const users = await inParallel(4, () => createUser(monban));

      const [accepted, ...others] = await Promise.all([
        Promise.all(pending.map(acceptAsNew)),
        ...users.flatMap((user) => [add(admin, user), invite(admin)]),
      ]);

      expect(tally(accepted)).toEqual({ 200: 2 });
      expect(tally(others)['409 seat_limit']).toBe(6);
      const members = await itemsOf(admin, '/admin/users');
      expect(members.length + (await itemsOf(admin, listPath(admin))).length).toBe(5);
    });

    it('go to whoever accepts first once the limit is lowered', async () => {
      const admin = await monban.signUp();
      const pending = await inParallel(4, () => invited(monban, admin));
      await editTenant(monban, admin.tenantId, { limits: { maxUsers: 2 } });

      expect(tally(await Promise.all(pending.map(acceptAsNew)))).toEqual({
        200: 1,
        '409 seat_limit': 3,
      });
    });

    it('pass from an invitation to its verified owner who is added directly', async () => {
      const [admin, user] = [
        await monban.signUp(),
        await createUser(monban, { emailVerified: true }),
      ];
      await editTenant(monban, admin.tenantId, { limits: { maxUsers: 2 } });
      await succeeded(invite(admin, user.email));

      expect(await outcome(add(admin, user))).toBe('200');
      expect(await itemsOf(admin, listPath(admin))).toEqual([]);
    });
  });
});

describe('invitation mail', () => {
  const start = useServers();

  it('is capped for each address, and for each tenant', async () => {
    const monban = await start({ 'plans.free.limits.maxUsers': 25 });
    const [admin, email] = [await monban.signUp(), newEmail()];
    expect(tally(await inParallel(8, () => invite(admin, email)))).toEqual({
      201: 5,
      '429 rate_limited': 3,
    });

    const others = await inParallel(5, () => monban.signUp());
    const fromOthers = await inParallel(25, (i) => invite(others[i % 5], email));
    expect(tally(fromOthers)).toEqual({ 201: 20, '429 rate_limited': 5 });

    const addresses = Array.from({ length: 10 }, newEmail);
    const toMany = await inParallel(50, (i) => invite(admin, addresses[i % 10]));
    expect(tally(toMany)).toEqual({ 201: 45, '429 rate_limited': 5 });
  });

  it('is not counted for an invitation that is refused', async () => {
    const monban = await start({ 'plans.free.limits.maxUsers': 1 });
    const [admin, email] = [await monban.signUp(), newEmail()];
    expect(tally(await inParallel(6, () => invite(admin, email)))).toEqual({ '409 seat_limit': 6 });

    await editTenant({ root: await monban.admin() }, admin.tenantId, { plan: 'basic' });
    expect(await outcome(invite(admin, email))).toBe('201');
  });

  it('is dropped if the invitation is revoked before it has left', async () => {
    const monban = await start();
    const admin = await monban.signUp();
    await monban.inbox.stop();
    const { id } = await succeeded(invite(admin));
    const waiting = () => monban.db.query('SELECT FROM monban.mail_outbox');
    const before = (await waiting()).length;

    await succeeded(admin.delete(`${listPath(admin)}/${id}`));
    expect(await waiting()).toHaveLength(before - 1);
    await monban.inbox.start();
  });

  it('lets a new user in while sign-up is closed', async () => {
    const monban = await start({ 'auth.signup': 'closed' });
    const invitation = await invited(monban, await monban.admin());
    expect(await outcome(accept(monban.client(), invitation, { password: PASSWORD }))).toBe('200');
  });

  it('leaves no row once it has expired', async () => {
    const monban = await start({ 'housekeeping.interval': 1 });
    const admin = await monban.admin();
    const [old, current] = await inParallel(2, () => succeeded(invite(admin)));
    await monban.db.query('UPDATE monban.invitations SET expires_at = now() WHERE id = $1', old.id);

    const rows = () => monban.db.query('SELECT id FROM monban.invitations');
    await until(async () => (await rows()).length < 2);
    expect(await rows()).toEqual([{ id: current.id }]);
  });
});

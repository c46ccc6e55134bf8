import { decodeJwt, decodeProtectedHeader } from 'jose';
import {
  adminOf,
  ageRotations,
  API,
  ENDED_SESSION,
  equip,
  FOR_API,
  HOLDERS,
  MACHINE,
  PASSWORD,
  register,
  registerApi,
  succeeded,
  until,
  useMonban,
  useServers,
  useVerifiers,
} from './support.js';

const servers = { jwt: useMonban(), session: useMonban({ 'auth.method': 'session' }) };
const start = useServers();
const follow = useVerifiers();
beforeAll(() => Promise.all(Object.values(servers).map(equip)));

const SIGNED_OUT = /^session_revoked /;

describe.each([
  ['jwt', 'own'],
  ['jwt', 'app'],
  ['session', 'app'],
])("a user's token (%s, %s)", (method, holder) => {
  const monban = servers[method];
  let admin, verifier, owner, user, tenant, member, token, refresh;
  beforeEach(async () => {
    [admin, verifier, owner] = [await adminOf(monban), follow(monban), await monban.signUp()];
    user = await monban.member(owner.tenantId);
    tenant = `/admin/tenants/${owner.tenantId}`;
    member = `${tenant}/members/${user.userId}`;
    ({ token, refresh } = await HOLDERS[holder](monban, user));
    expect(await verifier.verify(token)).toMatchObject({
      sub: user.userId,
      tenantId: owner.tenantId,
      roles: ['ROLE_USER'],
    });
  });
  const edit = (changes) => admin.patch(`/admin/users/${user.userId}`, changes);
  const elsewhere = () => monban.signIn(user.email);
  const passwords = { currentPassword: PASSWORD, newPassword: 'a quite different one' };

  it.each([
    ['logout', () => user.post('/auth/logout')],
    ['logout-all', () => user.post('/users/me/logout-all')],
    ["a tenant admin's logout-all", () => owner.post(`/admin/users/${user.userId}/logout-all`)],
    ['a password change', async () => (await elsewhere()).put('/users/me/password', passwords)],
    ['deactivation', () => edit({ isActive: false })],
    ['deletion of the user', () => admin.delete(`/admin/users/${user.userId}`)],
  ])("is refused after %s, and nobody else's is", async (_, end) => {
    const other = await HOLDERS[holder](monban, await monban.signUp());
    await succeeded(end());

    expect(await verifier.refusal(token)).toMatch(SIGNED_OUT);
    expect(await verifier.verdict(other.token)).toBe('ok');
  });

  it('stays refused after reactivation, while a new one works at once', async () => {
    await succeeded(edit({ isActive: false }));
    expect(await verifier.refusal(token)).toBe('session_revoked user_inactive');
    await succeeded(edit({ isActive: true }));
    const fresh = await HOLDERS[holder](monban, await elsewhere());

    expect(await verifier.verdict(fresh.token)).toBe('ok');
    expect(await verifier.verdict(token)).toMatch(SIGNED_OUT);
  });

  it.each([
    ['a role change', 'role_changed', () => admin.put(member, { role: 'ROLE_VIEWER' })],
    ['promotion to system admin', 'role_changed', () => edit({ isSystemAdmin: true })],
    ['removal from its tenant', 'left_tenant', () => admin.delete(member)],
    ['suspension', 'tenant_suspended', () => admin.patch(tenant, { status: 'suspended' })],
    ['deletion of its tenant', 'left_tenant', () => admin.delete(tenant)],
    [
      'withdrawal of its key',
      'key_withdrawn',
      () => admin.delete(`/admin/keys/${decodeProtectedHeader(token).kid}`),
    ],
  ])('needs a refresh after %s, whose token works at once', async (_, reason, change) => {
    await succeeded(change());
    delete monban.root;

    expect(await verifier.verdict(await refresh())).toBe('ok');
    expect(await verifier.refusal(token)).toBe(`token_expired ${reason}`);
  });

  it('is refused while its tenant requires a second factor that it lacks', async () => {
    const owed = 'mfa_required no_second_factor';
    await succeeded(admin.patch(tenant, { requireMfa: true }));
    expect(await verifier.refusal(token)).toBe(owed);
    await succeeded(admin.patch(tenant, { requireMfa: false }));
    expect(await verifier.after(owed, token)).toBe('ok');
  });

  it('is judged by the latest of several changes, even if it overtakes the feed', async () => {
    await succeeded(edit({ isSystemAdmin: true }));
    let previous = token;
    for (const role of ['ROLE_VIEWER', 'ROLE_TENANT_ADMIN', 'ROLE_USER']) {
      await succeeded(admin.put(member, { role }));
      const fresh = await refresh();
      expect(await verifier.verdict(fresh)).toBe('ok');
      expect(await verifier.refusal(previous)).toBe('token_expired role_changed');
      previous = fresh;
    }
    await succeeded(edit({ isSystemAdmin: false }));
    expect(await verifier.refusal(previous)).toBe('token_expired role_changed');
  });

  it('is refused if it was made while a role change had not yet committed', async () => {
    const demote = `UPDATE monban.memberships SET role = 'ROLE_VIEWER' WHERE user_id = $1`;
    const commit = await monban.db.hold(demote, user.userId);
    const during = await refresh().finally(commit);

    expect(decodeJwt(during).roles).toEqual(['ROLE_USER']);
    expect(await verifier.refusal(during)).toBe('token_expired role_changed');
  });

  it('works again when its tenant is active again, or its user is back', async () => {
    await succeeded(admin.patch(tenant, { status: 'suspended' }));
    const suspended = await verifier.refusal(token);
    await succeeded(admin.patch(tenant, { status: 'active' }));
    expect(await verifier.after(suspended, token)).toBe('ok');

    const remove = 'DELETE FROM monban.memberships WHERE user_id = $1';
    const commit = await monban.db.hold(remove, user.userId);
    const rejoined = monban.join(user, owner.tenantId);
    await until(() => monban.db.blocked());
    await commit();
    await rejoined;
    expect(await follow(monban).verdict(token)).toBe('ok');
  });

  it('is void once its refresh has been answered again', async () => {
    const tokens = holder === 'app' && (await monban.webApp.signIn(user, FOR_API));
    const again = async () =>
      tokens
        ? (await monban.webApp.refresh(tokens)).access_token
        : (await HOLDERS.own(monban, user.copy())).refresh();
    const lost = await again();
    await ageRotations(monban, user, 3600);
    await monban.db.query(
      `UPDATE monban.sessions SET rotations = jsonb_set(rotations, '{0,1}', '0') WHERE id = $1`,
      user.sessionId,
    );

    expect(await verifier.verdict(await again())).toBe('ok');
    expect(await verifier.refusal(lost)).toBe('token_expired superseded');
  });

  it('ends when its session runs out of idle time, unless the session is used', async () => {
    const endIn = (interval) =>
      monban.db.query(
        'UPDATE monban.sessions SET idle_expires_at = now() + $2 WHERE id = $1',
        ...[user.sessionId, interval],
      );
    const endsAt = async () => {
      const fact = `SELECT state FROM monban.revocations WHERE kind = 'session' AND subject = $1`;
      return (await monban.db.query(fact, user.sessionId))[0]?.state.endsAt;
    };
    await endIn('5 minutes');
    expect(await endsAt()).toBeUndefined();
    // Neither of these restarts the idle time.
    if (holder === 'app') token = await refresh();
    else await succeeded(user.post('/auth/switch-tenant', { tenantId: owner.tenantId }));
    expect(await endsAt()).toBeLessThan(decodeJwt(token).exp);

    await succeeded(user.post('/auth/refresh'));
    expect(await endsAt()).toBeNull();
    await endIn('0.5 seconds');
    expect(await verifier.refusal(token)).toBe(ENDED_SESSION);
  });
});

describe("Monban's own token", () => {
  const monban = servers.jwt;

  it('ends when its session runs out of total time', async () => {
    const server = await equip(await start());
    await server.restart({ 'auth.session.maxTtl': 2 });
    const user = await server.signUp();

    expect(await follow(server).refusal(user.accessToken)).toBe(ENDED_SESSION);
  });

  it('works at once if its session was renewed at the last moment', async () => {
    const [verifier, user] = [follow(monban), await monban.signUp()];
    const endIn = `UPDATE monban.sessions
      SET idle_expires_at = now() + $2, outlived_until = now() + '15 minutes' WHERE id = $1`;
    // Several times, since the feed may happen to be faster than the token.
    for (let round = 0; round < 4; round++) {
      await monban.db.query(endIn, user.sessionId, '0.3 seconds');
      // A renewal that began in time, and of which the verifier hears only after the old end.
      const commit = await monban.db.hold(endIn, user.sessionId, '1 day');
      expect(await verifier.refusal(user.accessToken).finally(commit)).toBe(ENDED_SESSION);

      await succeeded(user.post('/auth/refresh'));
      expect(await verifier.verdict(user.accessToken)).toBe('ok');
    }
  });

  it('is refused, and its logout-all succeeds, when its user is deleted meanwhile', async () => {
    const [verifier, user] = [follow(monban), await monban.signUp()];
    const token = user.accessToken;
    const commit = await monban.db.hold('DELETE FROM monban.users WHERE id = $1', user.userId);
    const leaving = user.post('/users/me/logout-all');
    await until(() => monban.db.blocked()).finally(commit);

    await succeeded(leaving);
    expect(await verifier.refusal(token)).toBe('session_revoked user_inactive');
  });

  it('says that it owes a second factor, long after the feed has forgotten', async () => {
    const user = await monban.signUp();
    const tenant = `/admin/tenants/${user.tenantId}`;
    await succeeded((await adminOf(monban)).patch(tenant, { requireMfa: true }));
    await monban.db.query('DELETE FROM monban.revocations WHERE subject = $1', user.tenantId);
    await succeeded(user.post('/auth/refresh'));
    const [verifier, owed] = [follow(monban), 'mfa_required no_second_factor'];
    expect(await verifier.verdict(user.accessToken)).toBe(owed);

    await succeeded((await adminOf(monban)).patch(tenant, { requireMfa: false }));
    expect(await verifier.after(owed, user.accessToken)).toBe('token_expired role_changed');
  });

  it('is barred from a tenant whose admin signed its user out, until they switch back', async () => {
    const [verifier, owner] = [follow(monban), await monban.signUp()];
    const user = await monban.signUp();
    const [home, there] = [{ tenantId: user.tenantId }, { tenantId: owner.tenantId }];
    const switchTo = async (to) =>
      (await succeeded(user.post('/auth/switch-tenant', to))).tokens.accessToken;
    await monban.join(user, owner.tenantId);
    const [visiting, atHome] = [await switchTo(there), await switchTo(home)];
    await succeeded(owner.post(`/admin/users/${user.userId}/logout-all`));

    expect(await verifier.refusal(visiting)).toBe('token_expired left_tenant');
    expect(await verifier.verdict(atHome)).toBe('ok');
    expect(await verifier.verdict(await switchTo(there))).toBe('ok');
  });
});

describe.each(Object.entries(servers))("a client's token (%s)", (_, monban) => {
  it('ends with its session, while one that is refreshed after logout ends with its grant', async () => {
    const [verifier, user] = [follow(monban), await monban.signUp()];
    const { token, refresh } = await HOLDERS.app(monban, user);
    await succeeded(user.post('/auth/logout'));
    const offline = await refresh();
    expect(await verifier.refusal(token)).toBe(ENDED_SESSION);
    expect(await verifier.verdict(offline)).toBe('ok');

    const again = await monban.signIn(user.email);
    await succeeded(again.delete(`/users/me/grants/${monban.webApp.id}`));
    expect(await verifier.refusal(offline)).toBe('session_revoked grant_ended');
  });

  it('can be revoked alone, or with its refresh token', async () => {
    const [verifier, app] = [follow(monban), monban.webApp];
    const first = await app.signIn(await monban.signUp(), FOR_API);
    const second = await app.refresh(first);
    await app.revoke(first.access_token);
    expect(await verifier.refusal(first.access_token)).toBe('token_revoked revoked');
    expect(await verifier.verdict(second.access_token)).toBe('ok');

    await app.revoke(second.refresh_token);
    expect(await verifier.refusal(second.access_token)).toBe('session_revoked grant_ended');
  });

  it('ends with its client, and stays ended when another takes the id', async () => {
    const grant_types = ['authorization_code', 'refresh_token', 'client_credentials'];
    const metadata = { client_id: 'reports', audiences: [API], grant_types };
    const [verifier, app] = [follow(monban), await register(monban, metadata)];
    const issued = [
      await app.credentials({ audience: API }),
      await app.signIn(await monban.signUp(), FOR_API),
    ];
    await app.remove();
    for (const { access_token } of issued)
      expect(await verifier.refusal(access_token)).toBe('token_revoked client_deleted');

    const fresh = await (await register(monban, metadata)).credentials({ audience: API });
    expect(await verifier.verdict(fresh.access_token)).toBe('ok');
    for (const { access_token } of issued)
      expect(await verifier.verdict(access_token)).toBe('token_revoked revoked');
  });

  it('is refused while its client lacks the API, or the API is gone', async () => {
    const audience = 'https://billing.example.com';
    const [verifier, api] = [follow(monban, { audience }), await registerApi(monban, audience, [])];
    const machine = await register(monban, { ...MACHINE, audiences: [audience] });
    const { access_token: token } = await machine.credentials({ audience });
    const withdrawn = 'token_revoked audience_withdrawn';

    await machine.update({ audiences: [API] });
    expect(await verifier.refusal(token)).toBe(withdrawn);
    await machine.update({ audiences: [audience] });
    expect(await verifier.after(withdrawn, token)).toBe('ok');
    await succeeded((await adminOf(monban)).delete(`/admin/apis/${api.id}`));
    expect(await verifier.refusal(token)).toBe(withdrawn);
    await registerApi(monban, audience, []);
    expect(await verifier.after(withdrawn, token)).toBe('ok');
  });
});

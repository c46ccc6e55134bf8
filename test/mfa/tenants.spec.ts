import { decodeJwt } from 'jose';
import { createUser, useAdministration } from '../admin/support.js';
import { codesOf } from '../otp/codes.js';
import { inParallel, METHODS, outcome, PASSWORD, succeeded, tally } from '../support/index.js';
import { Authenticator } from './authenticator.js';
import {
  addTotp,
  ageSession,
  challengeIn,
  codeOf,
  enrolWith,
  halfSignedIn,
  remove,
  requireMfa,
  userWithTotp,
  verifiedUser,
} from './support.js';

describe.each(METHODS)('a tenant that requires a factor (%s)', (method) => {
  const monban = useAdministration({ 'auth.method': method });
  let admin, tenantId;
  beforeAll(async () => {
    admin = await userWithTotp(monban);
    ({ tenantId } = await requireMfa(admin));
  });

  async function joined(user) {
    await monban.join(user, tenantId);
    return user;
  }
  const arriving = async (user) => halfSignedIn(monban, await joined(user), { tenantId });

  it("shuts sessions without one out at once, and leaves them their own account's routes", async () => {
    const user = await verifiedUser(monban);
    expect(user.auth.currentTenant.requireMfa).toBe(false);
    expect((await requireMfa(user)).requireMfa).toBe(true);

    for (const path of ['/probe', '/admin/users']) {
      expect(await challengeIn(user.get(path))).toEqual({});
    }
    expect((await user.get('/probe/public')).body.isAuthenticated).toBe(false);
    await succeeded(user.post('/auth/refresh'));
    for (const path of [
      '/auth/me',
      '/users/me',
      '/users/me/tenants',
      '/users/me/sessions',
      '/users/me/factors',
    ]) {
      expect(await outcome(user.get(path))).toBe('200');
    }
    if (method === 'jwt')
      expect(decodeJwt(user.accessToken)).toMatchObject({ mfa_required: true, roles: [] });

    await addTotp(monban, user);
    expect(await outcome(user.get('/probe/tenant-admin'))).toBe('200');
    expect((await requireMfa(user, false)).requireMfa).toBe(false);
  });

  it('has a member enrol an app to sign in, with the token in the body or the header', async () => {
    const device = await arriving(await verifiedUser(monban));
    const header = { authorization: `Bearer ${device.mfaToken}` };
    const { secret } = await succeeded(device.post('/users/me/totp', undefined, header));

    expect(device).toMatchObject({ methods: [], enrol: true });
    expect(await outcome(device.get('/users/me/factors', header))).toMatch(/^401/);
    const confirmed = await succeeded(
      device.post('/users/me/totp/confirm', { code: codeOf(secret), mfaToken: device.mfaToken }),
    );
    expect(confirmed.recoveryCodes).toHaveLength(10);
    expect((await device.get('/probe')).body.currentTenant.tenantId).toBe(tenantId);
  });

  it('takes a passkey too, from only one of several devices that enrol at once', async () => {
    const user = await verifiedUser(monban);
    const ready = await inParallel(4, async () => {
      const { post, mfaToken } = await arriving(user);
      const { options } = await succeeded(post('/users/me/passkeys/options', { mfaToken }));
      return () =>
        post('/users/me/passkeys', { mfaToken, passkey: new Authenticator().create(options) });
    });
    const answers = await Promise.all(ready.map((add) => add()));

    expect(tally(answers)).toEqual({ 201: 1, '401 mfa_expired': 3 });
    expect(answers.find(({ ok }) => ok).body).toMatchObject({
      name: 'Passkey',
      recoveryCodes: expect.any(Array),
      session: { amr: ['pwd', 'hwk', 'mfa'] },
    });
  });

  it('lets no token enrol for a user who has a factor, and nobody without a token or session', async () => {
    const { post, mfaToken } = await arriving(await userWithTotp(monban));

    for (const path of ['/users/me/totp', '/users/me/passkeys/options']) {
      expect(await outcome(post(path, { mfaToken }))).toBe('403 forbidden');
      expect(await outcome(post(path))).toBe('401 unauthenticated');
    }
  });

  it('challenges a switch into it, and the answer makes the session no younger', async () => {
    const user = await joined(await verifiedUser(monban));
    const { secret } = await addTotp(monban, await monban.signIn(user.email));
    await ageSession(monban, user);
    const { mfaToken } = await challengeIn(user.post('/auth/switch-tenant', { tenantId }));
    const {
      currentTenant,
      session: { createdAt, expiresAt },
    } = await succeeded(user.get('/auth/me'));

    expect(currentTenant.tenantId).not.toBe(tenantId);
    expect(
      await succeeded(user.post('/auth/mfa/verify', { mfaToken, code: codeOf(secret) })),
    ).toMatchObject({ currentTenant: { tenantId }, session: { createdAt, expiresAt } });
    await succeeded(user.post('/auth/switch-tenant', { tenantId: currentTenant.tenantId }));
    await succeeded(user.post('/auth/switch-tenant', { tenantId }));
  });

  it('gives a shut-out session a token, which is worth no more than that session', async () => {
    const user = await verifiedUser(monban);
    await requireMfa(user);
    await ageSession(monban, user);
    const other = await halfSignedIn(monban, user);
    const ask = async () => (await succeeded(user.post('/auth/mfa/challenge'))).mfaToken;
    const mfaToken = await ask();

    expect(await outcome(user.post('/users/me/totp', { mfaToken }))).toBe(
      '403 reauthentication_required',
    );
    await enrolWith(user, mfaToken, { password: PASSWORD });
    expect(await outcome(user.get('/probe'))).toBe('200');
    expect(await outcome(other.post('/users/me/totp', { mfaToken: other.mfaToken }))).toBe(
      '401 mfa_expired',
    );

    const last = await ask();
    await succeeded(user.post('/auth/logout'));
    expect(await outcome(user.post('/auth/mfa/verify', { mfaToken: last, code: '123456' }))).toBe(
      '401 mfa_expired',
    );
  });

  it('lets a member with an unverified address or none enrol', async () => {
    const nameless = await createUser(monban, { username: `no-address-${method}` });
    await monban.db.query('UPDATE monban.users SET email = NULL WHERE id = $1', nameless.userId);

    for (const user of [await monban.signUp(), { ...nameless, email: nameless.username }]) {
      const device = await arriving(user);
      await enrolWith(device, device.mfaToken);
      expect(await outcome(device.get('/probe'))).toBe('200');
    }
  });

  it("does not keep an address's owner out with the factor of a stranger who registered it", async () => {
    const [stranger, codes] = [await monban.signUp(), codesOf(monban)];
    const own = `/admin/tenants/${stranger.tenantId}`;
    expect(await outcome(stranger.patch(own, { requireMfa: true }))).toBe('403 email_not_verified');
    await succeeded((await monban.admin()).patch(own, { requireMfa: true }));
    await addTotp(monban, stranger);
    await monban.inbox.next(stranger.email);
    const { token } = await codes.mailed(stranger.email);

    expect(await challengeIn(codes.follow(token))).toMatchObject({ methods: [], enrol: true });
    expect(await monban.events(stranger, 'factors_reset')).toMatchObject([
      { reason: 'account_claimed' },
    ]);
  });

  it('has a member who removed their last factor enrol again', async () => {
    const user = await userWithTotp(monban);
    await succeeded(remove(user, '/users/me/totp'));
    const device = await arriving(user);

    expect((await enrolWith(device, device.mfaToken)).currentTenant.tenantId).toBe(tenantId);
  });
});

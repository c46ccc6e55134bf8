import {
  inParallel,
  METHODS,
  newEmail,
  outcome,
  PASSWORD,
  succeeded,
  tally,
} from '../support/index.js';
import { DIALECTS, now, useOwnStandIns, useStandIns } from './stand-ins.js';

const [COGNITO, ENTRA] = [DIALECTS.Cognito, DIALECTS['Entra version 2']];

describe.each(METHODS)('accounts from other providers (%s)', (method) => {
  const world = useStandIns({ 'auth.method': method });
  const { monban } = world;
  const startOwn = useOwnStandIns();
  const start = (mapping?, settings = {}) =>
    startOwn({ 'auth.method': method, ...settings }, mapping);

  describe('exchanging an ID token', () => {
    it('signs in like any other way, with the profile that the provider gave', async () => {
      const email = newEmail();
      const claims = {
        email: email.toUpperCase(),
        email_verified: 'true',
        name: 'Ops',
        locale: 'ja_JP',
        zoneinfo: 'nowhere',
        given_name: 'nul\0',
      };
      const user = await world.person(COGNITO, claims).signIn();

      expect(user.auth).toMatchObject({
        user: {
          email,
          emailVerified: true,
          displayName: 'Ops',
          locale: 'ja-JP',
          timezone: 'UTC',
          firstName: null,
        },
        currentTenant: { slug: 'acme' },
        session: { amr: ['fed'] },
      });
      expect(await outcome(user.post('/auth/refresh'))).toBe('200');
      expect(await monban.events(user, 'login')).toMatchObject([
        { details: { provider: 'cognito' } },
      ]);
    });

    it('works once, however many try at once and however the signature is spelt', async () => {
      const person = world.person();
      const token = await person.token('id');
      const respelt = token.slice(0, -1) + String.fromCharCode(token.at(-1).charCodeAt(0) + 1);

      expect(tally(await inParallel(10, () => person.exchange(token)))).toEqual({
        200: 1,
        '401 token_invalid': 9,
      });
      expect(await outcome(person.exchange(respelt))).toBe('401 token_invalid');
    });

    it('leaves no session behind when it races a logout-all', async () => {
      const [person, admin] = [world.person(), await monban.admin()];
      const { userId } = await person.signIn();
      const tokens = await inParallel(8, () => person.token('id'));
      await inParallel(9, (i) =>
        i === 4 ? admin.post(`/admin/users/${userId}/logout-all`) : person.exchange(tokens.pop()),
      );

      expect((await admin.post(`/admin/users/${userId}/logout-all`)).body).toEqual({ revoked: 0 });
    });

    it('refuses a token dated ahead, and spends none on a refused sign-in', async () => {
      const person = world.person();
      const token = await person.token('id');

      expect(await outcome(person.exchange(await person.token('id', { iat: now() + 300 })))).toBe(
        '401 token_invalid',
      );
      expect(await outcome(person.exchange(token, { tenantId: person.subject }))).toBe(
        '403 forbidden',
      );
      expect(await outcome(person.exchange(token))).toBe('200');
    });

    it('checks the nonce, and spends nothing on a wrong one', async () => {
      const person = world.person();
      const token = await person.token('id', { nonce: 'abc' });

      expect(await outcome(person.exchange(token))).toBe('401 token_invalid');
      expect(await outcome(person.exchange(token, { nonce: 'abd' }))).toBe('401 token_invalid');
      expect(await outcome(person.exchange(await person.token('id'), { nonce: 'abc' }))).toBe(
        '401 token_invalid',
      );
      expect(await outcome(person.exchange(token, { nonce: 'abc' }))).toBe('200');
    });

    it.each(Object.keys(DIALECTS))(
      'takes only an ID token for this client, from %s',
      async (name) => {
        const person = world.person(DIALECTS[name]);
        const fromAnother = world.person(name.startsWith('Cognito') ? ENTRA : COGNITO).token('id');
        const tokens = [
          person.token('access'),
          person.token('id', { aud: 'other' }),
          person.token('id', { exp: now() - 60 }),
          fromAnother,
          'a.b.c',
        ];

        expect(tally(await inParallel(5, async (i) => person.exchange(await tokens[i])))).toEqual({
          '401 token_invalid': 5,
        });
      },
    );
  });

  describe('addresses', () => {
    it('never link to an account that has the same one', async () => {
      const local = await monban.signUp();
      const proven = world.person(COGNITO, { email: local.email, email_verified: true });
      expect(await outcome(proven.exchange(await proven.token('id')))).toBe('409 email_taken');

      for (const unproven of [
        world.person(COGNITO, { email_verified: 'false' }),
        world.person(ENTRA, { email_verified: true }),
      ]) {
        const user = await unproven.signIn({ email: local.email });
        expect([user.email, user.userId === local.userId]).toEqual([null, false]);
      }
    });

    it('are filled in once the provider proves one', async () => {
      const [person, email] = [world.person(ENTRA), newEmail()];
      await person.signIn();

      expect((await person.signIn({ email, xms_edov: true })).email).toBe(email);
    });

    it.each([false, true])(
      'open the account by mail only with localSignIn (%s)',
      async (localSignIn) => {
        const own = localSignIn
          ? await start(undefined, { 'federation.localSignIn': true })
          : world;
        const user = await own
          .person(COGNITO, { email: newEmail(), email_verified: true })
          .signIn();
        await succeeded(user.post('/auth/otp/request', { email: user.email, purpose: 'LOGIN' }));
        await succeeded(user.post('/auth/password-reset-request', { email: user.email }));

        const sent = (await own.monban.events(user, 'otp_requested')).filter(
          ({ outcome }) => outcome === 'success',
        );
        expect(sent).toHaveLength(localSignIn ? 2 : 0);
      },
    );
  });

  describe('tenants and roles', () => {
    it('keeps to the tenant’s seats, and creates nobody past them', async () => {
      const own = await start(undefined, { 'plans.free.limits.maxUsers': 3 });
      const people = Array.from({ length: 8 }, () => own.person());
      const responses = await Promise.all(
        people.map(async (each) => each.exchange(await each.token('id'))),
      );

      expect(tally(responses)).toEqual({ 200: 3, '409 seat_limit': 5 });
      expect(
        await own.monban.db.query(`SELECT FROM monban.users WHERE origin = 'federation'`),
      ).toHaveLength(3);
    });

    it('grants nothing for claims that are not mapped', async () => {
      const claims = {
        'custom:role': 'ROLE_SYSTEM_ADMIN',
        'custom:plan': 'enterprise',
        'cognito:groups': ['admin'],
        'custom:tenant_id': 'administration',
      };
      expect((await world.person(COGNITO, claims).signIn()).auth).toMatchObject({
        roles: ['ROLE_USER'],
        currentTenant: { slug: 'acme', plan: 'free' },
      });
    });

    it('follows the mapped role in each newer token, but not an absent list of groups', async () => {
      const own = await start({
        tenant: 'acme',
        roleClaim: 'groups',
        roleMap: { owners: 'ROLE_TENANT_ADMIN', auditors: 'ROLE_VIEWER' },
      });
      const person = own.person(ENTRA);
      const rolesWith = async (age, claims) =>
        (await person.signIn({ iat: now() - age, ...claims })).auth.roles;

      expect(await rolesWith(50, { groups: ['auditors', 'owners'] })).toEqual([
        'ROLE_TENANT_ADMIN',
      ]);
      expect(await rolesWith(40, { _claim_names: { groups: 'src1' } })).toEqual([
        'ROLE_TENANT_ADMIN',
      ]);
      expect(await rolesWith(30, { groups: ['auditors'] })).toEqual(['ROLE_VIEWER']);
      expect(await rolesWith(45, { groups: ['owners'] })).toEqual(['ROLE_VIEWER']);
      expect(await rolesWith(10, { groups: ['constructor'] })).toEqual(['ROLE_USER']);
    });

    it('lets a claim choose among the listed tenants, once', async () => {
      const own = await start({ tenantClaim: 'custom:tenant_id', tenants: ['acme', 'globex'] });
      await own.addTenant('globex');
      const person = own.person(COGNITO);
      const claiming = async (slug) =>
        person.exchange(await person.token('id', { 'custom:tenant_id': slug }));

      expect(await outcome(claiming('administration'))).toBe('403 forbidden');
      expect((await claiming(undefined)).body.currentTenant).toBeNull();
      expect((await claiming('globex')).body.currentTenant.slug).toBe('globex');
      expect(await outcome(claiming('acme'))).toBe('403 forbidden');
    });

    it('applies a role only in the tenant that its token is for', async () => {
      const roles = { roleClaim: 'role', roleMap: { admin: 'ROLE_TENANT_ADMIN' } };
      const own = await start({
        tenant: 'globex',
        tenantClaim: 'org',
        tenants: ['acme'],
        ...roles,
      });
      await own.addTenant('globex');
      const person = own.person();
      const user = await person.signIn({ org: 'acme', iat: now() - 9 });

      expect(
        await outcome(person.exchange(await person.token('id', { org: 'other', role: 'admin' }))),
      ).toBe('403 forbidden');
      expect((await user.get('/users/me')).body.roles).toEqual(['ROLE_USER']);
    });

    it('lets nobody sign up into the slug that a provider’s users will join', async () => {
      const own = await start({ tenant: 'initech' });
      const squatter = await own.monban.signUp({ tenantName: 'Initech' });
      const person = own.person();

      expect(squatter.auth.currentTenant.slug).not.toBe('initech');
      expect(await outcome(person.exchange(await person.token('id')))).toBe('503 unavailable');
    });

    it('needs a tenant to join when sign-up is closed', async () => {
      const person = (await start({}, { 'auth.signup': 'closed' })).person();
      expect(await outcome(person.exchange(await person.token('id')))).toBe('403 forbidden');
    });
  });

  describe('linking', () => {
    const link = async (user, person, more = {}) =>
      user.post('/users/me/identities/acme', { idToken: await person.token('id'), ...more });

    async function verifiedUser() {
      const user = await monban.signUp();
      await monban.db.query(
        'UPDATE monban.users SET email_verified = true WHERE id = $1',
        user.userId,
      );
      return user;
    }

    it('makes the provider a way in to the account, until it is unlinked', async () => {
      const [user, person] = [await verifiedUser(), world.person()];
      await succeeded(link(user, person));

      expect((await person.signIn()).auth).toMatchObject({
        user: { userId: user.userId },
        currentTenant: { slug: 'acme' },
      });
      expect((await user.get('/users/me/identities')).body.at(-1)).toEqual({
        name: 'acme',
        label: 'Acme SSO',
        linkedAt: expect.any(String),
      });
      await succeeded(user.delete('/users/me/identities/acme'));
      expect((await person.signIn()).userId).not.toBe(user.userId);
    });

    it('needs a verified address, and the password or a recent sign-in', async () => {
      expect(await outcome(link(await monban.signUp(), world.person()))).toBe(
        '403 email_not_verified',
      );

      const user = await verifiedUser();
      await monban.db.query(
        `UPDATE monban.sessions SET created_at = now() - interval '1 hour' WHERE id = $1`,
        user.sessionId,
      );
      expect(await outcome(link(user, world.person()))).toBe('403 reauthentication_required');
      expect(await outcome(link(user, world.person(), { password: 'wrong' }))).toBe(
        '401 invalid_credentials',
      );
      expect(await outcome(link(user, world.person(), { password: PASSWORD }))).toBe('204');
    });

    it('gives an outside account to one of several who link it at once', async () => {
      const [users, person] = [await inParallel(4, verifiedUser), world.person()];
      expect(tally(await Promise.all(users.map((user) => link(user, person))))).toEqual({
        204: 1,
        '409 identity_taken': 3,
      });
    });

    it('does not undo a removal from the tenant', async () => {
      const [user, person] = [await verifiedUser(), world.person()];
      await succeeded(link(user, person));
      await succeeded(
        (await monban.admin()).delete(`/admin/tenants/${world.tenantId}/members/${user.userId}`),
      );
      await succeeded(user.delete('/users/me/identities/acme'));
      await succeeded(link(user, person));

      expect((await user.get('/users/me/tenants')).body).toHaveLength(1);
      expect(await outcome(link(user, world.person()))).toBe('409 identity_taken');
    });

    it('does not let an account that a provider created get away from it', async () => {
      const user = await world
        .person(COGNITO, { email: newEmail(), email_verified: true })
        .signIn();

      expect(await outcome(link(user, world.person()))).toBe('403 bound_to_provider');
      expect(await outcome(user.delete('/users/me/identities/cognito'))).toBe(
        '409 last_sign_in_method',
      );
    });
  });
});

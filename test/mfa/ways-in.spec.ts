import { randomUUID } from 'node:crypto';
import { Controller, Post, Query, Req } from '@nestjs/common';
import { AuthenticationService, MonbanModule, Public } from '../../src/index.js';
import { startTestApp } from '../../src/testing/index.js';
import { invited } from '../admin/support.js';
import { useStandIns } from '../federation/stand-ins.js';
import { answer, ENDED, OFFLINE, register, WORKING } from '../oidc/support/index.js';
import { codesOf, NEW_PASSWORD, NO_COOLDOWN } from '../otp/codes.js';
import { METHODS, outcome, PASSWORD, succeeded } from '../support/index.js';
import { ProbeController } from '../support/probe.controller.js';
import {
  addPasskey,
  addTotp,
  challengeIn,
  codeOf,
  enrolWith,
  requireMfa,
  verifiedUser,
} from './support.js';

const SITE = 'http://localhost:3000';

describe.each(METHODS)('no way in skips a factor (%s)', (method) => {
  const world = useStandIns({ 'auth.method': method, ...NO_COOLDOWN });
  const { monban } = world;
  const codes = codesOf(monban);
  const finish = ({ mfaToken }, { secret }, client = monban.client()) =>
    succeeded(client.post('/auth/mfa/verify', { mfaToken, code: codeOf(secret) }));

  async function enrolledUser() {
    const user = await addTotp(monban, await verifiedUser(monban));
    await monban.inbox.next(user.email);
    return user;
  }

  async function strictTenant() {
    const admin = await enrolledUser();
    await requireMfa(admin);
    return admin;
  }

  it.each([
    ['a mailed code', ({ email }, { code }) => codes.verify(email, code)],
    ['a mailed link', (_, { token }) => codes.follow(token)],
  ])('%s is spent on a challenge', async (_, use) => {
    const user = await enrolledUser();
    const mail = await codes.mailed(user.email);
    const challenge = await challengeIn(use(user, mail));

    expect(await outcome(use(user, mail))).toBe('401 otp_invalid');
    expect((await finish(challenge, user)).session.amr).toEqual(['otp', 'mfa']);
  });

  it('a password reset keeps the factor, and voids the challenge of the old password', async () => {
    const user = await enrolledUser();
    const { mfaToken } = await challengeIn(monban.client().login(user.email));
    await succeeded(codes.reset((await codes.mailed(user.email, 'PASSWORD_RESET')).token));

    expect(
      await outcome(
        monban.client().post('/auth/mfa/verify', { mfaToken, code: codeOf(user.secret) }),
      ),
    ).toBe('401 mfa_expired');
    await finish(await challengeIn(monban.client().login(user.email, NEW_PASSWORD)), user);
  });

  it('an invitation makes a member, even if the newcomer enrols only later', async () => {
    const admin = await strictTenant();
    const [{ email, token }, client] = [await invited(monban, admin), monban.client()];
    const accepted = client.post('/auth/invitations/accept', { token, password: PASSWORD });

    expect(await challengeIn(accepted)).toMatchObject({ methods: [], enrol: true });
    const { mfaToken } = await challengeIn(client.login(email));
    expect((await enrolWith(client, mfaToken)).currentTenant.tenantId).toBe(admin.tenantId);
  });

  it('an invitation challenges a signed-in user on the way into its tenant', async () => {
    const [admin, user] = [await strictTenant(), await monban.signUp()];
    const { token } = await invited(monban, admin, user.email);
    const { mfaToken } = await challengeIn(user.post('/auth/invitations/accept', { token }));

    expect((await enrolWith(user, mfaToken)).currentTenant.tenantId).toBe(admin.tenantId);
  });

  it("a provider's ID token is spent on a challenge, whatever its own amr says", async () => {
    const person = world.person();
    const user = await addTotp(monban, await person.signIn());
    const idToken = await person.token('id', { amr: ['pwd', 'mfa'] });
    const challenge = await challengeIn(person.exchange(idToken));

    expect(await outcome(person.exchange(idToken))).toBe('401 token_invalid');
    expect((await finish(challenge, user)).session.amr).toEqual(['fed', 'otp', 'mfa']);
    expect((await monban.events(user, 'login')).at(-1).details.provider).toBe('acme');
  });

  it("a provider's redirect ends on the sign-in page, with the challenge in the fragment", async () => {
    world.signsInAs({ sub: randomUUID() });
    async function visit(browser) {
      const start = await browser.get('/auth/federation/acme/start?returnTo=/notes');
      const { headers } = await fetch(start.headers.location, { redirect: 'manual' });
      return new URL(
        (await browser.get(headers.get('location').replace(SITE, ''))).headers.location,
      );
    }
    const [user, browser] = [monban.client(), monban.client()];
    await visit(user);
    await succeeded(user.post('/auth/refresh'));
    await addTotp(monban, user);
    const { pathname, searchParams, hash } = await visit(browser);
    const challenge = Object.fromEntries(new URLSearchParams(hash.slice(1)));

    expect(pathname).toBe('/ui/sign-in');
    expect(Object.fromEntries(searchParams)).toEqual({
      error: 'mfa_required',
      returnTo: `${SITE}/notes`,
    });
    expect(challenge).toMatchObject({ methods: 'totp,recovery_code', enrol: 'false' });
    expect(await outcome(browser.post('/auth/refresh'))).toBe('401 refresh_invalid');
    expect((await finish(challenge, user)).user.userId).toBe(user.userId);
  });

  it("a provider's user cannot leave the provider out with a passkey", async () => {
    const user = await world.person().signIn();
    const key = await addPasskey(user);
    const { options } = await succeeded(user.post('/auth/passkey/options'));

    expect(await outcome(user.post('/auth/passkey/verify', { passkey: key.get(options) }))).toBe(
      '403 bound_to_provider',
    );
  });

  if (method === 'jwt') {
    it("a provider's bearer token is refused once its user enrols, or its tenant requires that", async () => {
      const [person, other, root] = [world.person(), world.person(), await monban.admin()];
      const probe = async ({ bearer }) => outcome((await bearer({ amr: ['mfa'] })).get('/probe'));
      const setRule = (requireMfa) =>
        succeeded(root.patch(`/admin/tenants/${world.tenantId}`, { requireMfa }));
      await addTotp(monban, await person.signIn());

      expect([await probe(person), await probe(other)]).toEqual(['403 mfa_required', '200']);
      await setRule(true);
      expect(await probe(other)).toBe('403 mfa_required');
      await setRule(false);
    });
  }

  it('an app gets no code before the factor, and learns of it from amr', async () => {
    const [app, user, browser] = [await register(monban), await enrolledUser(), monban.client()];
    const tab = await app.authorize(browser);
    const challenge = await challengeIn(browser.login(user.email));

    expect((await tab.continue()).result).toBe('login');
    await finish(challenge, user, browser);
    expect((await app.exchange(await tab.continue())).claims().amr).toEqual(['pwd', 'otp', 'mfa']);
  });

  it("an app's codes and tokens stop when the tenant requires a factor that their sign-in lacked", async () => {
    const [app, user] = [await register(monban), await verifiedUser(monban)];
    const [tokens, early] = [await app.signIn(user, OFFLINE), await app.authorize(user)];
    await requireMfa(user);
    const tab = await app.authorize(user);

    expect(await app.standing(tokens)).toEqual(ENDED);
    expect((await app.introspect(tokens.refresh_token)).active).toBe(false);
    expect(await answer(app.exchange(early))).toBe('400 invalid_grant');
    expect(await app.attempt(user, { prompt: 'none' })).toBe('login_required');
    expect(tab.step).toMatchObject({ step: 'login', again: true });

    await addTotp(monban, user);
    expect((await tab.continue()).result).toBe('code');
    expect(await app.standing(await app.signIn(user, OFFLINE))).toEqual(WORKING);
  });

  it("an app's grant does not fall back into a tenant that requires a factor", async () => {
    const [app, admin, user] = [
      await register(monban),
      await strictTenant(),
      await monban.signUp(),
    ];
    await monban.join(user, admin.tenantId);
    const tokens = await app.signIn(user, OFFLINE);
    await succeeded((await monban.admin()).delete(`/admin/tenants/${user.tenantId}`));

    expect(await app.introspect((await app.refresh(tokens)).access_token)).toMatchObject({
      active: true,
      tenantId: null,
    });
  });
});

@Controller('own-login')
class OwnLoginController {
  constructor(private readonly authentication: AuthenticationService) {}

  @Post() @Public() logIn(@Query('userId') userId, @Req() request) {
    return this.authentication.signIn({ userId, amr: ['sc', 'mfa'] }, request);
  }
}

describe.each(METHODS)('a host app (%s)', (method) => {
  let app;
  beforeAll(async () => {
    const controllers = [OwnLoginController, ProbeController];
    app = await startTestApp(
      { module: class AppModule {}, imports: [MonbanModule.forRoot({})], controllers },
      { method },
    );
  });
  afterAll(() => app.close());
  const logIn = async ({ userId }) =>
    (await app.fetch(`/own-login?userId=${userId}`, { method: 'POST' })).json();

  it('can test with a user of a tenant that requires a factor', async () => {
    const user = await app.signIn({ tenant: { requireMfa: true } });

    expect(user.auth.session.amr).toContain('mfa');
    expect((await user.fetch('/probe')).status).toBe(200);
  });

  it('cannot vouch for a second factor in its own call to signIn', async () => {
    const [plain, enrolled] = [
      await app.signIn(),
      await app.signIn({ tenant: { requireMfa: true } }),
    ];

    expect((await logIn(plain)).session.amr).toEqual(['sc']);
    expect(await logIn(enrolled)).toMatchObject({
      code: 'mfa_required',
      mfaToken: expect.any(String),
    });
  });
});

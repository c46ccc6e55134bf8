import { decodeJwt } from 'jose';
import { useStandIns } from '../federation/stand-ins.js';
import { codesOf } from '../otp/codes.js';
import {
  adminOf,
  ageSignIn,
  answer,
  CALLBACK,
  count,
  ENDED,
  expireAll,
  inParallel,
  MACHINE,
  METHODS,
  newEmail,
  OFFLINE,
  outcome,
  PASSWORD,
  register,
  registerApi,
  succeeded,
  Tab,
  WORKING,
} from './support/index.js';

const API = 'https://api.example.com';
const FOR_API = { scope: 'openid offline_access account admin api', audience: API };

describe.each(METHODS)('with %s', (method) => {
  const providers = useStandIns({ 'auth.method': method });
  const { monban } = providers;
  const codes = codesOf(monban);
  let app, admin, user;
  beforeAll(async () => {
    // The API's scopes have the names of Monban's own, which must not make them Monban's.
    await registerApi(monban, API, ['account', 'admin', 'api']);
    [app, admin] = [await register(monban, { audiences: [API] }), await adminOf(monban)];
  });
  beforeEach(async () => {
    user = await monban.signUp();
  });

  const subjectOf = async (tab) => (await app.exchange(tab)).claims().sub;

  describe('a visitor who is not signed in', () => {
    it('is shown Monban’s page with the login_hint, and goes on after signing in', async () => {
      const tab = await app.authorize(monban.client(), { login_hint: user.email });

      expect(tab.step).toEqual({
        step: 'login',
        client: { clientId: app.id, name: 'Notes', uri: null, policyUri: null, tosUri: null },
        loginHint: user.email,
        again: false,
        fresh: false,
      });
      expect((await tab.continue()).result).toBe('login');
      expect(await subjectOf(await tab.logIn(user.email))).toBe(user.userId);
    });

    it('may sign up instead', async () => {
      const browser = monban.client();
      const tab = await app.authorize(browser);
      await succeeded(browser.post('/auth/signup', { email: newEmail(), password: PASSWORD }));

      expect(await subjectOf(await tab.continue())).toBe(browser.userId);
    });

    it('may use a mailed code, which amr then says', async () => {
      const { email } = await codes.provenUser();
      const tab = await app.authorize(monban.client());
      await succeeded(codes.verify(email, (await codes.mailed(email)).code, {}, tab.browser));

      expect((await app.exchange(await tab.continue())).claims().amr).toEqual(['otp']);
    });

    it('may come from another identity provider', async () => {
      const [person, tab] = [providers.person(), await app.authorize(monban.client())];
      await succeeded(person.exchange(await person.token('id'), {}, tab.browser));
      const tokens = await app.exchange(await tab.continue());

      expect(tokens.claims()).toMatchObject({ sub: tab.browser.userId, amr: ['fed'] });
    });

    it('may cancel, but cannot allow anything', async () => {
      const tab = await app.authorize(monban.client());

      expect((await tab.decide(true)).result).toBe('login');
      expect((await tab.decide(false)).params).toMatchObject({
        error: 'access_denied',
        state: tab.request.state,
      });
    });

    it('gets login_required for prompt=none', async () => {
      const tab = await app.authorize(monban.client(), { prompt: 'none' });

      expect(tab.params).toMatchObject({ error: 'login_required', state: tab.request.state });
    });

    it('cannot skip the page', async () => {
      const tab = await app.authorize(monban.client());

      expect((await tab.go(`${app.issuer}/authorize/${tab.uid}`)).result).not.toBe('code');
    });

    it('finishes in both of two tabs', async () => {
      const browser = monban.client();
      const tabs = [await app.authorize(browser), await app.authorize(browser)];
      await tabs[1].logIn(user.email);
      await tabs[0].continue();

      expect(await Promise.all(tabs.map(subjectOf))).toEqual([user.userId, user.userId]);
    });

    it('finishes in both of two tabs that each signed in', async () => {
      const browser = monban.client();
      const tabs = [await app.authorize(browser), await app.authorize(browser)];
      const first = await app.exchange(await tabs[0].logIn(user.email));

      expect(await subjectOf(await tabs[1].logIn(user.email))).toBe(first.claims().sub);
    });

    it('cannot hand the page to another browser, or come back once it has expired', async () => {
      const tab = await app.authorize(monban.client());
      const victim = Object.assign(new Tab(user, app.issuer), { uid: tab.uid });

      expect(await outcome(victim.call('continue'))).toBe('404 not_found');
      expect(await outcome(victim.call('decision', { allow: true }))).toBe('404 not_found');
      expect((await victim.go(`${app.issuer}/authorize/${tab.uid}`)).result).toBe('400 page');
      await expireAll(monban, 'Interaction');
      expect(await outcome(tab.call('continue'))).toBe('404 not_found');
    });
  });

  describe('a user who is signed in', () => {
    it('is sent straight back, by any first-party client', async () => {
      for (const client of [app, await register(monban)]) {
        const tab = await client.authorize(user);

        expect(tab.history).toEqual([expect.any(String), expect.stringContaining(CALLBACK)]);
        expect((await client.exchange(tab)).claims().sub).toBe(user.userId);
      }
      expect(await app.attempt(user, { prompt: 'none' })).toBe('code');
    });

    it('is known by an HttpOnly cookie that opens nothing else', async () => {
      const { headers } = await monban.client().login(user.email);
      const sso = headers['set-cookie'].find((cookie) => cookie.startsWith('monban_sso='));
      const value = /=([^;]+)/.exec(sso)[1];
      const holder = monban.client({ cookie: `monban_sso=${value}; monban_session=${value}` });

      expect(sso).toMatch(/; HttpOnly/i);
      expect(await app.attempt(holder)).toBe('code');
      expect(await outcome(holder.get('/users/me'))).toMatch(/^401/);
    });

    it('is not known by a forged cookie', async () => {
      const genuine = user.cookie('monban_sso');
      for (const value of [user.sessionId, `${genuine.slice(0, -6)}AAAAAA`, '%00', '.']) {
        const forger = monban.client();
        forger.jar.setCookieSync(`monban_sso=${value}`, monban.url);

        expect(await app.attempt(forger)).toBe('login');
      }
    });

    it('stays so after a refresh and a change of tenant, which the next token names', async () => {
      const { tenantId } = await monban.signUp();
      const earlier = await app.signIn(user, FOR_API);
      const own = user.tenantId;
      await monban.join(user, tenantId);
      await succeeded(user.post('/auth/refresh'));
      await succeeded(user.post('/auth/switch-tenant', { tenantId }));

      expect(decodeJwt((await app.signIn(user, FOR_API)).access_token).tenantId).toBe(tenantId);
      expect(decodeJwt((await app.refresh(earlier)).access_token).tenantId).toBe(own);
    });

    it('gets working tokens in each of many tabs that open at once', async () => {
      const signIns = await inParallel(8, () => app.signIn(user, OFFLINE));

      expect(await Promise.all(signIns.map((tokens) => app.standing(tokens)))).toEqual(
        Array(8).fill(WORKING),
      );
    });

    it('must sign in again for prompt=login', async () => {
      const earlier = await app.signIn(user, OFFLINE);
      const tab = await app.authorize(user, { prompt: 'login' });

      expect(tab.step).toMatchObject({ step: 'login', again: true, fresh: true });
      await succeeded(user.post('/auth/refresh'));
      expect((await tab.continue()).result).toBe('login');
      expect(await subjectOf(await tab.logIn(user.email))).toBe(user.userId);
      expect(await answer(app.refresh(earlier))).toBe('ok');
    });

    it('must sign in again past max_age, and auth_time tells of the sign-in', async () => {
      await ageSignIn(monban, user, 600);
      const old = (await app.signIn(user, { max_age: '3600' })).claims();
      const tab = await app.authorize(user, { max_age: '300' });

      expect(old.iat - old.auth_time).toBeGreaterThanOrEqual(599);
      expect(await app.attempt(user, { max_age: '300', prompt: 'none' })).toBe('login_required');
      expect(tab.step).toMatchObject({ step: 'login', again: true });
      expect((await tab.continue()).result).toBe('login');
      const fresh = (await app.exchange(await tab.logIn(user.email))).claims();
      expect(fresh.auth_time - old.auth_time).toBeGreaterThanOrEqual(600);
    });

    it('signs in once more, and only once, for max_age=0', async () => {
      const tab = await app.authorize(user, { max_age: '0' });

      expect(tab.result).toBe('login');
      expect((await tab.logIn(user.email)).result).toBe('code');
    });

    it('is not passed off as the user whom id_token_hint names', async () => {
      const other = await monban.signUp();
      const hint = { id_token_hint: (await app.signIn(other)).id_token };
      const tab = await app.authorize(user, hint);

      expect(await app.attempt(user, { ...hint, prompt: 'none' })).toBe('login_required');
      expect(tab.step).toMatchObject({ step: 'login', again: true });
      expect((await tab.logIn(user.email)).result).not.toBe('code');
      expect(await subjectOf(await (await app.authorize(user, hint)).logIn(other.email))).toBe(
        other.userId,
      );
    });

    it('gives way to the next user of that browser, who inherits nothing', async () => {
      const [first, next] = [user.userId, await monban.signUp()];
      const tokens = await app.signIn(user, OFFLINE);
      await succeeded(user.login(next.email));

      expect(await subjectOf(await app.authorize(user))).toBe(next.userId);
      expect((await app.refresh(tokens)).claims().sub).toBe(first);
    });
  });

  describe('single sign-on, codes and every token end with', () => {
    const accountPath = () => `/admin/users/${user.userId}`;

    async function resetPassword() {
      await succeeded(monban.client().post('/auth/password-reset-request', { email: user.email }));
      return codes.reset((await monban.inbox.next(user.email)).token);
    }

    const ENDINGS = {
      'logout-all': (device) => device.post('/users/me/logout-all'),
      'an admin’s logout-all': () => admin.post(`${accountPath()}/logout-all`),
      deactivation: () => admin.patch(accountPath(), { isActive: false }),
      'deactivation, even when it is undone': async () => {
        await succeeded(admin.patch(accountPath(), { isActive: false }));
        return admin.patch(accountPath(), { isActive: true });
      },
      'a password reset': resetPassword,
      'a password change on another device': (device) =>
        device.put('/users/me/password', {
          currentPassword: PASSWORD,
          newPassword: 'a newer one!',
        }),
      'the account’s deletion': () => admin.delete(accountPath()),
    };

    it.each(Object.keys(ENDINGS))('%s', async (ending) => {
      const issued = [await app.signIn(user, OFFLINE), await app.signIn(user, FOR_API)];
      const pending = await app.authorize(user, OFFLINE);
      const departed = await monban.signIn(user.email);
      issued.push(await app.signIn(departed, OFFLINE));
      await succeeded(departed.post('/auth/logout'));
      const bystander = await app.signIn(await monban.signUp(), OFFLINE);

      await succeeded(ENDINGS[ending](await monban.signIn(user.email)));

      for (const tokens of issued) expect(await app.standing(tokens)).toEqual(ENDED);
      expect(await answer(app.exchange(pending))).toBe('400 invalid_grant');
      expect(await app.attempt(user, { prompt: 'none' })).toBe('login_required');
      expect(await app.attempt(user)).toBe('login');
      expect(await app.standing(bystander)).toEqual(WORKING);
    });

    it('a password reset, also when the user is signed in nowhere', async () => {
      const tokens = await app.signIn(user, OFFLINE);
      await succeeded(user.post('/auth/logout'));
      const offline = await app.refresh(tokens);
      await succeeded(resetPassword());

      expect(await app.standing(offline)).toEqual(ENDED);
    });

    it('logout-all, whatever was racing it, and a new sign-in starts afresh', async () => {
      const tokens = await app.signIn(user, OFFLINE);
      const tabs = [await app.authorize(user, OFFLINE), await app.authorize(user, OFFLINE)];
      const [loggedOut, ...raced] = await Promise.allSettled([
        succeeded(user.copy().post('/users/me/logout-all')),
        ...tabs.map((tab) => app.exchange(tab)),
        ...Array.from({ length: 4 }, () => app.refresh(tokens)),
      ]);

      expect(loggedOut.status).toBe('fulfilled');
      for (const { value = tokens, reason } of raced) {
        expect(reason?.error ?? 'invalid_grant').toBe('invalid_grant');
        expect(await app.standing(value)).toEqual(ENDED);
      }
      await succeeded(user.login(user.email));
      expect(await app.standing(await app.signIn(user, OFFLINE))).toEqual(WORKING);
    });
  });

  describe('single sign-on, codes and access tokens end, and a refresh token lives on, after', () => {
    const ENDINGS = {
      logout: (browser) => succeeded(browser.post('/auth/logout')),
      'the session’s expiry': ({ sessionId }) =>
        monban.db.query(
          `UPDATE monban.sessions SET idle_expires_at = now() - interval '1s' WHERE id = $1`,
          sessionId,
        ),
    };

    it.each(Object.keys(ENDINGS))('%s', async (ending) => {
      const issued = [await app.signIn(user, OFFLINE), await app.signIn(user, FOR_API)];
      const pending = await app.authorize(user);
      const phone = await monban.signIn(user.email);
      const [onPhone, stale] = [await app.signIn(phone, OFFLINE), user.copy()];

      await ENDINGS[ending](user);

      expect(await app.attempt(stale, { prompt: 'none' })).toBe('login_required');
      expect(await answer(app.exchange(pending))).toBe('400 invalid_grant');
      for (const tokens of issued) {
        expect(await answer(app.userinfo(tokens))).toBe('401 invalid_token');
        expect(await app.standing(await app.refresh(tokens))).toEqual(WORKING);
      }
      expect(await app.standing(onPhone)).toEqual(WORKING);
      expect(await app.attempt(phone)).toBe('code');
    });
  });

  it('ends a client’s tokens with the client', async () => {
    const doomed = await register(monban);
    const tokens = await doomed.signIn(user, OFFLINE);
    await doomed.remove();

    expect(await doomed.standing(tokens)).toEqual({ ...ENDED, refresh: '401 invalid_client' });
    expect(await doomed.attempt(user)).toBe('400 page');
  });

  describe('a token’s tenant', () => {
    it('ends the token when the user is removed; a refresh names another', async () => {
      const member = await monban.member(user.tenantId);
      const tokens = await app.signIn(member, FOR_API);
      await succeeded(user.delete(`/admin/tenants/${user.tenantId}/members/${member.userId}`));

      expect(decodeJwt(tokens.access_token).tenantId).toBe(user.tenantId);
      expect(await answer(app.userinfo(tokens))).toBe('401 invalid_token');
      const next = await app.refresh(tokens);
      const { currentTenant } = await succeeded(member.post('/auth/refresh'));
      expect(decodeJwt(next.access_token).tenantId).toBe(currentTenant.tenantId);
      expect(await answer(app.userinfo(next))).toBe('ok');
    });

    it('ends the token when it is suspended; a refresh names none', async () => {
      const tokens = await app.signIn(user, FOR_API);
      await succeeded(admin.patch(`/admin/tenants/${user.tenantId}`, { status: 'suspended' }));

      expect(await app.introspect(tokens.access_token)).toEqual({ active: false });
      const next = await app.refresh(tokens);
      expect(decodeJwt(next.access_token).tenantId).toBeNull();
      expect(await answer(app.userinfo(next))).toBe('ok');
    });

    it('has an admin who can end the grants made in it, and no others', async () => {
      const member = await monban.signUp();
      const elsewhere = await app.signIn(await monban.signIn(member.email), FOR_API);
      await monban.join(member, user.tenantId);
      await succeeded(member.post('/auth/switch-tenant', { tenantId: user.tenantId }));
      const here = await app.signIn(member, FOR_API);

      await succeeded(user.post(`/admin/users/${member.userId}/logout-all`));

      expect(await app.standing(here)).toEqual(ENDED);
      expect(await app.standing(elsewhere)).toEqual(WORKING);
    });
  });

  it('opens none of Monban’s or the host’s routes to a client’s token, even an admin’s', async () => {
    const machine = await register(monban, { ...MACHINE, audiences: [API] });
    const [opaque, jwt] = [await app.signIn(admin, OFFLINE), await app.signIn(admin, FOR_API)];
    const { access_token: forMachine } = await machine.credentials({ audience: API });
    const tokens = [opaque, jwt].flatMap((each) => [each.access_token, each.refresh_token]);
    const calls = [...tokens, jwt.id_token, forMachine].flatMap((token) => {
      const holder = monban.client({
        authorization: `Bearer ${token}`,
        cookie: `monban_session=${token}`,
      });
      return [
        ...['/users/me', '/users/me/grants', '/admin/clients', '/probe'].map((p) => holder.get(p)),
        monban.client().post('/auth/refresh', { refreshToken: token }),
      ];
    });

    expect(count((await Promise.all(calls)).map(({ status }) => status))).toEqual({ 401: 30 });
    expect(await app.standing(jwt)).toEqual(WORKING);
  });
});

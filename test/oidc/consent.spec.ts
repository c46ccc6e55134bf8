import {
  answer,
  ENDED,
  inParallel,
  METHODS,
  OFFLINE,
  outcome,
  register,
  registerApi,
  scopesOf,
  succeeded,
  THIRD_PARTY,
  useMonban,
  WORKING,
} from './support/index.js';

const [NOTES, FILES] = ['https://notes.example.com', 'https://files.example.com'];

describe.each(METHODS)('with %s', (method) => {
  const monban = useMonban({ 'auth.method': method });
  let app, user;
  beforeAll(async () => {
    await registerApi(monban, NOTES, ['read', 'write'], { name: 'Notes API' });
    await registerApi(monban, FILES, ['read', 'write']);
    app = await register(monban, {
      ...THIRD_PARTY,
      client_name: 'Partner',
      client_uri: 'https://partner.example.com',
      policy_uri: 'https://partner.example.com/privacy',
      audiences: [NOTES, FILES],
    });
  });
  beforeEach(async () => {
    user = await monban.signUp();
  });

  const grantsOf = (browser) => succeeded(browser.get('/users/me/grants'));

  describe('a third-party client', () => {
    it('gets a consent page that says who asks for what', async () => {
      const scope = 'email offline_access openid read unknown';
      const tab = await app.authorize(monban.client(), { scope, audience: NOTES });
      const { scopes, ...step } = (await tab.logIn(user.email)).step;

      expect(step).toEqual({
        step: 'consent',
        client: {
          clientId: app.id,
          name: 'Partner',
          uri: 'https://partner.example.com',
          policyUri: 'https://partner.example.com/privacy',
          tosUri: null,
        },
        user: { email: user.email, username: null, displayName: user.auth.user.displayName },
        api: { identifier: NOTES, name: 'Notes API' },
      });
      expect(scopes.toSorted()).toEqual(['email', 'offline_access', 'openid', 'read']);
      expect((await tab.continue()).result).toBe('consent');
      const tokens = await app.exchange(await tab.decide(true));
      expect(scopesOf(tokens)).toEqual(scopes.toSorted());
      expect(await app.standing(tokens)).toEqual(WORKING);
      expect(await monban.events(user, 'consent_given')).toMatchObject([{ outcome: 'success' }]);
    });

    it('is told access_denied when the user declines, and nothing is kept', async () => {
      const tab = await (await app.authorize(user)).decide(false);

      expect(tab.params).toMatchObject({ error: 'access_denied', state: tab.request.state });
      expect(await grantsOf(user)).toEqual([]);
      expect(await app.attempt(user, { prompt: 'none' })).toBe('consent_required');
    });

    it('does not ask again for the same or less, on any device', async () => {
      await app.signIn(user, { scope: 'openid email offline_access' });
      const phone = await monban.signIn(user.email);
      const less = await app.exchange(await app.authorize(phone, { prompt: 'none' }));

      expect([less.scope, less.refresh_token]).toEqual(['openid', undefined]);
      expect(await app.attempt(phone, { scope: 'openid email offline_access' })).toBe('code');
      expect(await app.attempt(await monban.signUp())).toBe('consent');
    });

    it.each([
      ['another scope', { scope: 'openid phone' }],
      ['offline access', OFFLINE],
      ['more of the API', { scope: 'openid write', audience: NOTES }],
      ['a scope of the same name at another API', { scope: 'openid read', audience: FILES }],
      ['another API without any of its scopes', { audience: FILES }],
    ])('asks again for %s, and remembers both', async (_, more) => {
      const first = { scope: 'openid read', audience: NOTES };
      await app.signIn(user, first);

      expect(await app.attempt(user, { ...more, prompt: 'none' })).toBe('consent_required');
      expect((await (await app.authorize(user, more)).decide(true)).result).toBe('code');
      expect([await app.attempt(user, first), await app.attempt(user, more)]).toEqual([
        'code',
        'code',
      ]);
    });

    it('asks again for prompt=consent', async () => {
      await app.signIn(user);
      const tab = await app.authorize(user, { prompt: 'consent' });

      expect(tab.result).toBe('consent');
      expect((await tab.decide(true)).result).toBe('code');
    });

    it('takes a sign-in and then consent for prompt=login consent', async () => {
      const tab = await app.authorize(user, { prompt: 'login consent' });

      expect((await tab.decide(true)).result).toBe('login');
      expect((await tab.logIn(user.email)).result).toBe('consent');
      expect((await tab.decide(true)).result).toBe('code');
    });

    it('finishes in several tabs that consent at once', async () => {
      const scopes = ['openid email', 'openid phone', 'openid profile'];
      const tabs = await inParallel(3, (i) => app.authorize(user, { scope: scopes[i] }));
      await Promise.all(tabs.map(async (tab) => app.exchange(await tab.decide(true))));

      expect(await app.attempt(user, { scope: 'openid email phone profile' })).toBe('code');
    });

    it('gets nothing from a consent page that outlived its sign-in', async () => {
      const tab = await app.authorize(user);
      await succeeded(user.copy().post('/auth/logout'));

      expect((await tab.decide(true)).result).toBe('login');
      expect(await grantsOf(await monban.signIn(user.email))).toEqual([]);
    });

    it('gets nothing from a user who was not the one shown the page', async () => {
      const tab = await app.authorize(user);
      await succeeded(user.login((await monban.signUp()).email));

      expect((await tab.decide(true)).result).not.toBe('code');
      expect(await grantsOf(user)).toEqual([]);
    });

    it.each([
      ['a form', 'allow=true', { 'content-type': 'application/x-www-form-urlencoded' }],
      ['plain text', '{"allow":true}', { 'content-type': 'text/plain' }],
      ['a word in place of a boolean', { allow: 'false' }, {}],
    ])('cannot have its consent given by %s', async (_, body, headers) => {
      const tab = await app.authorize(user);

      expect(await outcome(tab.call('decision', body, headers))).toMatch(/^4/);
      expect((await tab.continue()).result).toBe('consent');
    });
  });

  describe('the account’s list of grants', () => {
    it('has one entry for each client', async () => {
      const own = await register(monban);
      await own.signIn(user, OFFLINE);
      await app.signIn(user, { scope: 'openid email' });
      await app.signIn(user, { scope: 'read', audience: NOTES });
      const grants = await grantsOf(user);
      const { scopes, ...partner } = grants.find(({ clientId }) => clientId === app.id);

      expect(grants).toHaveLength(2);
      expect(grants).toContainEqual(
        expect.objectContaining({ clientId: own.id, firstParty: true }),
      );
      expect(scopes.toSorted()).toEqual(['email', 'openid', 'read']);
      expect(partner).toEqual({
        clientId: app.id,
        clientName: 'Partner',
        clientUri: 'https://partner.example.com',
        firstParty: false,
        audiences: [NOTES],
        grantedAt: expect.stringMatching(/^\d{4}-.*Z$/),
        lastUsedAt: expect.stringMatching(/^\d{4}-.*Z$/),
      });
      expect(await grantsOf(await monban.signUp())).toEqual([]);
    });

    it('withdraws consent, codes and tokens of one client for one user', async () => {
      const [own, neighbour] = [await register(monban), await monban.signUp()];
      const issued = [
        await app.signIn(user, OFFLINE),
        await app.signIn(await monban.signIn(user.email), { ...OFFLINE, audience: NOTES }),
      ];
      const pending = await app.authorize(user);
      const [ofOwn, ofNeighbour] = [
        await own.signIn(user, OFFLINE),
        await app.signIn(neighbour, OFFLINE),
      ];

      expect(await outcome(user.delete(`/users/me/grants/${app.id}`))).toBe('204');

      expect(await answer(app.exchange(pending))).toBe('400 invalid_grant');
      expect(await app.attempt(user)).toBe('consent');
      expect(await grantsOf(user)).toMatchObject([{ clientId: own.id }]);
      expect(await monban.events(user, 'consent_withdrawn')).toHaveLength(1);
      expect(await own.standing(ofOwn)).toEqual(WORKING);
      expect(await app.standing(ofNeighbour)).toEqual(WORKING);
      await app.signIn(user, OFFLINE);
      for (const tokens of issued) expect(await app.standing(tokens)).toEqual(ENDED);
    });

    it('withdraws a first-party client’s tokens too', async () => {
      const own = await register(monban);
      const tokens = await own.signIn(user, OFFLINE);
      await succeeded(user.delete(`/users/me/grants/${own.id}`));

      expect(await own.standing(tokens)).toEqual(ENDED);
      expect(await own.standing(await own.signIn(user, OFFLINE))).toEqual(WORKING);
    });

    it.each(['unknown', 'a%00b'])('has nothing to withdraw for %s', async (clientId) => {
      expect(await outcome(user.delete(`/users/me/grants/${clientId}`))).toBe('404 not_found');
    });
  });
});

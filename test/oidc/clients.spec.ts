import {
  answer,
  CALLBACK,
  codeForm,
  MACHINE,
  oauthOutcome,
  OFFLINE,
  register,
  registerApi,
  Tab,
  useMonban,
} from './support/index.js';

const GOODBYE = 'https://app.example.com/goodbye';
const API = 'https://api.example.com';

describe('clients', () => {
  const monban = useMonban();
  let user;
  beforeAll(async () => {
    await registerApi(monban, API, ['read']);
    user = await monban.signUp();
  });

  it('lose their tokens for an API with the API', async () => {
    const app = await register(monban, { ...MACHINE, audiences: [API] });
    const { access_token } = await app.credentials({ audience: API });
    expect((await app.introspect(access_token)).active).toBe(true);
    await app.update({ audiences: [] });
    expect((await app.introspect(access_token)).active).toBe(false);
  });

  it('lose their refresh tokens with offline_access, and the audit log says why', async () => {
    const app = await register(monban);
    const tokens = await app.signIn(user, OFFLINE);
    await app.update({ scope: 'openid' });
    expect(await answer(app.refresh(tokens))).toBe('400 invalid_grant');
    expect(await monban.events(user, 'oidc_token')).toContainEqual(
      expect.objectContaining({ details: expect.objectContaining({ cause: 'scope_withdrawn' }) }),
    );
  });

  it('get no token for scopes that are all unknown', async () => {
    const app = await register(monban, { ...MACHINE, audiences: [API] });
    expect(await answer(app.credentials({ audience: API, scope: 'zz' }))).toBe('400 invalid_scope');
  });

  it('get no code for a HEAD', async () => {
    const { id } = await register(monban);
    const query = { client_id: id, redirect_uri: CALLBACK, response_type: 'code', scope: 'openid' };
    expect((await user.send('HEAD', `/authorize?${new URLSearchParams(query)}`)).status).toBe(405);
  });

  it('may read the keys from any page', async () => {
    const { headers } = await monban.client().get('/.well-known/jwks.json', { origin: API });
    expect(headers['access-control-allow-origin']).toBe('*');
  });

  it('written for Auth0 may send JSON, and sign out at /v2/logout', async () => {
    const app = await register(monban, { post_logout_redirect_uris: [GOODBYE] });
    const browser = await monban.signIn(user.email);
    const json = JSON.stringify(codeForm(await app.authorize(browser)));
    const headers = { 'content-type': 'application/json' };
    expect(await oauthOutcome(app.post('/oauth/token', json, headers))).toBe('200');

    const logOut = (returnTo) =>
      new Tab(browser, app.issuer).go(
        `/v2/logout?${new URLSearchParams({ client_id: app.id, returnTo })}`,
      );
    expect((await logOut('https://elsewhere.example.com')).result).toBe('400 page');
    expect((await (await logOut(GOODBYE)).submit({ logout: 'yes' })).url.href).toBe(GOODBYE);
    expect(await app.attempt(browser, { prompt: 'none' })).toBe('login_required');
  });
});

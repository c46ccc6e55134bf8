import { decodeJwt } from 'jose';
import * as oidc from 'openid-client';
import { EVERY_HOST, useHost } from '../host/host.js';
import {
  answer,
  codeForm,
  oauthOutcome,
  register,
  registerApi,
  succeeded,
  Tab,
  THIRD_PARTY,
  useMonban,
  WORKING,
} from './support/index.js';

const API = 'https://api.example.com';
const GOODBYE = 'https://app.example.com/goodbye';
const settings = { publicUrl: 'https://id.example.com', basePath: '/id' };
const FORGED = {
  host: 'forged.example.com',
  'x-forwarded-host': 'forged.example.com',
  'x-forwarded-proto': 'http',
};

/** Its clients speak plain HTTP, as the proxy does, and keep cookies as on the https side of it. */
function behindTls(server) {
  const client = server.client.bind(server);
  server.client = (headers) => {
    const made = client(headers);
    const read = made.jar.getCookieStringSync.bind(made.jar);
    made.jar.getCookieStringSync = (url) => read(url.replace('http:', 'https:'));
    return made;
  };
  return server;
}

const SERVERS = [
  ['the server', () => useMonban({ ...settings, trustProxy: 1 })],
  ...EVERY_HOST.map(([platform, method]) => [
    `a host app (${platform}, ${method})`,
    () => useHost({ platform, settings: { ...settings, 'auth.method': method } }),
  ]),
];

describe.each(SERVERS)('under a basePath, behind a proxy that ends TLS, %s', (_, use) => {
  const server = behindTls(use());
  let app, user;
  beforeAll(async () => {
    await registerApi(server, API, ['read']);
    const metadata = { ...THIRD_PARTY, audiences: [API], post_logout_redirect_uris: [GOODBYE] };
    [app, user] = [await register(server, metadata), await server.signUp()];
  });

  it('takes a visitor from a pushed request through sign-in and consent to logout', async () => {
    const params = { scope: 'openid offline_access read', audience: API };
    const tab = await app.authorize(server.client(), params, oidc.buildAuthorizationUrlWithPAR);
    await (await tab.logIn(user.email)).decide(true);
    const options = { DPoP: oidc.getDPoPHandle(app.config, await oidc.randomDPoPKeyPair()) };
    const tokens = await app.refresh(await app.exchange(tab, options), {}, options);

    expect(decodeJwt(tokens.access_token)).toMatchObject({
      iss: 'https://id.example.com/id',
      aud: [API, 'https://id.example.com/id/userinfo'],
    });
    expect(await app.userinfo(tokens, options)).toEqual({ sub: user.userId });
    const leaving = await app.logOut(tab.browser, { post_logout_redirect_uri: GOODBYE });
    expect((await leaving.submit({ logout: 'yes' })).url.href).toBe(GOODBYE);
    expect(await app.attempt(tab.browser, { prompt: 'none' })).toBe('login_required');
  });

  it('keeps its cookies Secure, HttpOnly and under the basePath', async () => {
    const url = oidc.buildAuthorizationUrl(app.config, { scope: 'openid' });
    const { headers } = await server.client().get(`/authorize${url.search}`);
    const signIn = await server.client().login(user.email);
    const sso = signIn.headers['set-cookie'].find((cookie) => cookie.startsWith('monban_sso='));

    for (const cookie of [...headers['set-cookie'], sso]) {
      expect(cookie.toLowerCase().split('; ')).toEqual(
        expect.arrayContaining(['secure', 'httponly', expect.stringMatching(/^path=\/id\b/)]),
      );
    }
  });

  it('takes no address from a forged Host header', async () => {
    const browser = server.client(FORGED);
    const discovered = await succeeded(browser.get('/.well-known/openid-configuration'));
    const tab = await app.authorize(browser, { prompt: 'consent', scope: 'openid offline_access' });
    await (await tab.logIn(user.email)).decide(true);
    const tokens = await succeeded(app.post('/oauth/token', codeForm(tab), FORGED));
    const { form } = await app.logOut(browser);

    expect(discovered).toEqual({ ...app.config.serverMetadata() });
    expect(JSON.stringify([tab.history, form])).not.toContain('forged');
    expect(decodeJwt(tokens.id_token).iss).toBe(app.issuer);
    expect(await app.standing(tokens)).toEqual(WORKING);
  });

  it('reads forms as the RFCs do, whoever parsed them first', async () => {
    const request = oidc.buildAuthorizationUrl(app.config, { scope: 'openid', prompt: 'none' });
    const tab = new Tab(server.client(), app.issuer);
    const json = { 'content-type': 'application/json' };
    const impostor = await app.with({ client_secret: 'wrong' });

    expect((await tab.go(`${app.issuer}/authorize`, request.searchParams)).result).toBe(
      'login_required',
    );
    for (const form of ['token=a&token=b', 'token[a]=b', '']) {
      expect(await oauthOutcome(app.post('/oauth/introspect', form))).toBe('400 invalid_request');
    }
    expect(await oauthOutcome(app.post('/oauth/introspect', '{"token":["a"]}', json))).toBe(
      '400 invalid_request',
    );
    expect(await oauthOutcome(app.post('/oauth/introspect', { token: 'x'.repeat(70_000) }))).toBe(
      '413 invalid_request',
    );
    expect(await answer(impostor.introspect('a'))).toBe('401 invalid_client');
  });
});

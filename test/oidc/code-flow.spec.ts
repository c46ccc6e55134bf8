import { createHash } from 'node:crypto';
import { decodeProtectedHeader } from 'jose';
import * as oidc from 'openid-client';
import {
  answer,
  CALLBACK,
  codeForm,
  count,
  ENDED,
  expireAll,
  inParallel,
  oauthOutcome,
  OFFLINE,
  PUBLIC,
  register,
  succeeded,
  Tab,
  useMonban,
  useServers,
} from './support/index.js';

const NO_PKCE = { code_challenge: undefined, code_challenge_method: undefined };

const monban = useMonban();
const start = useServers();
let app, spa, user;
beforeAll(async () => {
  app = await register(monban, { redirect_uris: [CALLBACK, `${CALLBACK}/other`] });
  spa = await register(monban, PUBLIC);
  user = await monban.signUp();
});

describe('discovery', () => {
  it('names every endpoint', () => {
    expect(app.config.serverMetadata()).toMatchObject({
      issuer: 'http://localhost:3000',
      authorization_endpoint: 'http://localhost:3000/authorize',
      token_endpoint: 'http://localhost:3000/oauth/token',
      userinfo_endpoint: 'http://localhost:3000/userinfo',
      introspection_endpoint: 'http://localhost:3000/oauth/introspect',
      revocation_endpoint: 'http://localhost:3000/oauth/revoke',
      pushed_authorization_request_endpoint: 'http://localhost:3000/oauth/par',
      end_session_endpoint: 'http://localhost:3000/oauth/logout',
      jwks_uri: 'http://localhost:3000/.well-known/jwks.json',
    });
  });

  it('offers what Monban does, and no implicit flow or open registration', () => {
    const metadata = app.config.serverMetadata();

    expect(metadata).toMatchObject({
      response_types_supported: ['code'],
      code_challenge_methods_supported: ['S256'],
      scopes_supported: expect.arrayContaining(['openid', 'profile', 'email', 'offline_access']),
      id_token_signing_alg_values_supported: expect.arrayContaining(['RS256', 'ES256']),
      dpop_signing_alg_values_supported: expect.arrayContaining(['ES256']),
      request_parameter_supported: true,
      backchannel_logout_supported: true,
      authorization_response_iss_parameter_supported: true,
    });
    expect(metadata.grant_types_supported.toSorted()).toEqual([
      'authorization_code',
      'client_credentials',
      'refresh_token',
    ]);
    expect(metadata.token_endpoint_auth_methods_supported.toSorted()).toEqual([
      'client_secret_basic',
      'client_secret_jwt',
      'client_secret_post',
      'none',
      'private_key_jwt',
    ]);
    expect(metadata.id_token_signing_alg_values_supported).not.toContain('none');
    expect(metadata.registration_endpoint).toBeUndefined();
  });
});

describe('the code flow', () => {
  it('signs a user in to a server app that has a secret and no PKCE', async () => {
    const tokens = await app.signIn(user, NO_PKCE);

    expect(tokens).toMatchObject({ token_type: 'bearer', scope: 'openid' });
    expect(tokens.expires_in).toBeGreaterThan(0);
    expect(await app.userinfo(tokens)).toEqual({ sub: user.userId });
  });

  it('signs a user in to a public client with PKCE', async () => {
    expect(spa.secret).toBeUndefined();
    expect(await spa.userinfo(await spa.signIn(user))).toEqual({ sub: user.userId });
  });

  it('gives an RS256 ID token that repeats the nonce and vouches for the access token', async () => {
    const tokens = await app.signIn(user, { nonce: 'only once' });
    const digest = createHash('sha256').update(tokens.access_token).digest();

    expect(decodeProtectedHeader(tokens.id_token).alg).toBe('RS256');
    expect(tokens.claims()).toMatchObject({
      iss: app.issuer,
      aud: app.id,
      sub: user.userId,
      nonce: 'only once',
      auth_time: expect.any(Number),
      amr: ['pwd'],
      at_hash: digest.subarray(0, 16).toString('base64url'),
      token_use: 'id',
    });
  });

  it('returns the state as it was sent, with the issuer', async () => {
    const state = 'a b&c=d#<é>"門';
    const tab = await app.authorize(user, { state });

    expect(tab.url.origin + tab.url.pathname).toBe(CALLBACK);
    expect(tab.params).toEqual({ code: expect.any(String), state, iss: app.issuer });
  });

  it('needs neither state nor nonce', async () => {
    const tokens = await app.signIn(user, { state: undefined, nonce: undefined });

    expect(tokens.claims()).not.toHaveProperty('nonce');
  });

  it('takes the request as a form too', async () => {
    const request = { client_id: app.id, response_type: 'code', scope: 'openid' };
    const tab = new Tab(user, app.issuer);
    await tab.go(`${app.issuer}/authorize`, { ...request, redirect_uri: CALLBACK });

    expect(tab.result).toBe('code');
  });

  it('posts the answer for response_mode=form_post, on a page whose policy allows that', async () => {
    const state = '"><script>alert(1)</script>';
    const tab = await app.authorize(user, { response_mode: 'form_post', state });
    const { action, fields } = tab.form;
    const posted = new Request(action, { method: 'POST', body: new URLSearchParams(fields) });
    const script = /<script>(.*?)<\/script>/s.exec(tab.response.text)[1];
    const policy = tab.response.headers['content-security-policy'];

    expect(action).toBe(CALLBACK);
    expect(tab.response.text).not.toContain(state);
    expect(policy).toContain(createHash('sha256').update(script).digest('base64'));
    expect(policy).not.toMatch(/form-action '(self|none)'(;|$)/);
    const tokens = await oidc.authorizationCodeGrant(app.config, posted, tab.checks);
    expect(tokens.claims().sub).toBe(user.userId);
  });

  it('lets no cache keep tokens or claims', async () => {
    const tokens = await app.post('/oauth/token', codeForm(await app.authorize(user)));
    const authorization = `Bearer ${tokens.body.access_token}`;
    const claims = await monban.client({ authorization }).get('/userinfo');

    expect([tokens.status, tokens.headers['cache-control']]).toEqual([200, 'no-store']);
    expect([claims.status, claims.headers['cache-control']]).toEqual([200, 'no-store']);
  });

  it('lets a public client’s own pages call, without cookies, and no other site', async () => {
    const exchange = async (origin) => {
      const form = { ...codeForm(await spa.authorize(user)), client_id: spa.id };
      return spa.post('/oauth/token', form, { origin, authorization: undefined });
    };
    const preflight = await monban.client().send('OPTIONS', '/userinfo', undefined, {
      origin: 'https://app.example.com',
      'access-control-request-method': 'GET',
      'access-control-request-headers': 'authorization',
    });
    const own = await exchange('https://app.example.com');
    const other = await exchange('https://other.example.com');

    expect(preflight.headers['access-control-allow-headers']).toMatch(/authorization/i);
    expect(own.status).toBe(200);
    expect(own.headers['access-control-allow-origin']).toBe('https://app.example.com');
    expect(own.headers['access-control-allow-credentials']).toBeUndefined();
    expect(other.headers['access-control-allow-origin']).toBeUndefined();
  });

  it('audits the authorization, the exchange and a refused exchange', async () => {
    const user = await monban.signUp();
    const tab = await app.authorize(user);
    await app.exchange(tab);
    await answer(app.exchange(tab));
    const details = { grantType: 'authorization_code' };

    expect(await monban.events(user, 'oidc_authorized')).toMatchObject([
      { outcome: 'success', session_id: user.sessionId },
    ]);
    expect(await monban.events(user, 'oidc_token')).toMatchObject([
      { outcome: 'success', details },
      { outcome: 'failure', details },
    ]);
  });
});

describe('an authorization request', () => {
  it.each([
    'https://other.example.com/callback',
    'https://app.example.com.other.example.com/callback',
    'https://app.example.com@other.example.com/callback',
    'http://app.example.com/callback',
    `${CALLBACK}/`,
    `${CALLBACK}?next=1`,
    `${CALLBACK}/../callback`,
  ])('for the unregistered address %s gets an error page and no redirect', async (redirect_uri) => {
    const tab = await app.authorize(user, { redirect_uri });

    expect(tab.result).toBe('400 page');
    expect(tab.response.type).toBe('text/html');
    expect(tab.response.text).toContain('invalid_redirect_uri');
  });

  it('of an unknown client gets an error page and no redirect', async () => {
    const tab = await app.authorize(user, { client_id: 'nobody' });

    expect(tab.result).toBe('400 page');
    expect(tab.response.text).toContain('invalid_client');
  });

  it.each([
    ['no PKCE', NO_PKCE],
    ['plain PKCE', { code_challenge_method: 'plain' }],
    ['a challenge without a method', { code_challenge_method: undefined }],
  ])('of a public client with %s is invalid_request', async (_, params) => {
    expect(await spa.attempt(user, params)).toBe('invalid_request');
  });

  it.each(['token', 'id_token', 'code id_token'])(
    'for response_type=%s is unsupported',
    async (response_type) => {
      const { url } = await app.authorize(user, { response_type });

      expect(url.href).toContain('error=unsupported_response_type');
      expect(url.href).not.toMatch(/[#?&](code|access_token|id_token)=/);
    },
  );
});

describe('a code', () => {
  it.each([
    ['a wrong verifier', { code_verifier: 'x'.repeat(43) }],
    ['no verifier', { code_verifier: undefined }],
    ['another registered redirect address', { redirect_uri: `${CALLBACK}/other` }],
    ['an unregistered redirect address', { redirect_uri: 'https://other.example.com/callback' }],
    ['a wrong value', { code: 'x'.repeat(43) }],
  ])('with %s is invalid_grant', async (_, changes) => {
    const form = { ...codeForm(await app.authorize(user)), ...changes };

    expect(await oauthOutcome(app.post('/oauth/token', form))).toBe('400 invalid_grant');
  });

  it('that was issued without a challenge takes no verifier', async () => {
    const tab = await app.authorize(user, NO_PKCE);
    const checks = { pkceCodeVerifier: oidc.randomPKCECodeVerifier() };

    expect(await answer(app.exchange(tab, { checks }))).toBe('400 invalid_request');
  });

  it('is of no use to another client, whose try does not spend it', async () => {
    const tab = await app.authorize(user);

    expect(await answer(spa.exchange(tab))).toBe('400 invalid_grant');
    expect(await answer(app.exchange(tab))).toBe('ok');
  });

  it('expires by the database’s clock', async () => {
    const tab = await app.authorize(user);
    await expireAll(monban, 'AuthorizationCode');

    expect(await answer(app.exchange(tab))).toBe('400 invalid_grant');
  });

  it('works once, and its replay ends its own tokens and no others', async () => {
    const earlier = await app.signIn(user, OFFLINE);
    const tab = await app.authorize(user, OFFLINE);
    const tokens = await app.exchange(tab);

    expect(await answer(app.exchange(tab))).toBe('400 invalid_grant');
    expect(await app.standing(tokens)).toEqual(ENDED);
    expect(await answer(app.refresh(earlier))).toBe('ok');
    await succeeded(user.get('/users/me'));
  });

  it('gives at most one success to twenty parallel exchanges across two instances', async () => {
    const apps = [app, await app.with({ server: await start({}, monban.db) })];
    expect(await answer(apps[1].signIn(user))).toBe('ok');

    for (let round = 0; round < 3; round++) {
      const tab = await app.authorize(user, OFFLINE);
      const issued = [];
      const exchange = async (i) => issued.push(await apps[i % 2].exchange(tab));
      const answers = count(await inParallel(20, (i) => answer(exchange(i))));

      expect(issued.length).toBeLessThanOrEqual(1);
      expect(answers['400 invalid_grant']).toBe(20 - issued.length);
      for (const tokens of issued) expect(await app.standing(tokens)).toEqual(ENDED);
    }
  });
});

describe('the token endpoint', () => {
  it.each([
    ['password', '400 unsupported_grant_type'],
    ['client_credentials', '400 unauthorized_client'],
    [undefined, '400 invalid_request'],
  ])('answers a web app’s grant_type=%s with %s', async (grant_type, expected) => {
    expect(await oauthOutcome(app.post('/oauth/token', { grant_type }))).toBe(expected);
  });
});

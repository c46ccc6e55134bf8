import {
  clientKey,
  CALLBACK,
  codeForm,
  oauthOutcome,
  OFFLINE,
  register,
  registerApi,
  succeeded,
  Tab,
  THIRD_PARTY,
  useMonban,
  WORKING,
} from './support/index.js';

const API = 'https://api.example.com';
const BACK_CHANNEL = ['/oauth/token', '/oauth/introspect', '/oauth/revoke', '/oauth/par'];
const jwtOf = (header, claims) =>
  [header, claims, 'signature']
    .map((part) => Buffer.from(JSON.stringify(part)).toString('base64url'))
    .join('.');

/** As they stand in a query string or a form. */
const ODD_VALUES = [
  '',
  'a%00b',
  '%ED%A0%80%ff%',
  '%0d%0aSet-Cookie:%20a=b',
  '__proto__',
  '-1e999',
  'x'.repeat(5000),
  jwtOf(null, null),
  jwtOf({ alg: 'RS256', kid: '\0' }, { iss: '\0', sub: '\0', aud: '\0', jti: '\ud800' }),
];

const monban = useMonban();
let app, user, tokens;
beforeAll(async () => {
  await registerApi(monban, API, ['read']);
  app = await register(monban, {
    grant_types: ['authorization_code', 'refresh_token', 'client_credentials'],
    audiences: [API],
    jwks: (await clientKey()).jwks,
  });
  user = await monban.signUp();
  tokens = await app.signIn(user, OFFLINE);
});

const authorization = () => ({
  client_id: app.id,
  response_type: 'code',
  scope: 'openid',
  redirect_uri: CALLBACK,
});

/** Sends each name with each odd value, and repeated, and lists what got a server error. */
async function failures(send, valid, optional) {
  const failed = [];
  for (const name of [...Object.keys(await valid()), ...optional.split(' ')]) {
    for (const value of [...ODD_VALUES, `a&${name}=b`]) {
      const others = new URLSearchParams(await valid());
      others.delete(name);
      const { status, headers } = await send(`${others}&${name}=${value}`);
      const isFailure = status >= 500 || headers.location?.includes('server_error');
      if (isFailure) failed.push(`${name}=${value.slice(0, 40)}`);
    }
  }
  return failed;
}

describe('no value of any parameter is a server error', () => {
  const OF_AUTHORIZATION =
    'state nonce prompt max_age login_hint id_token_hint audience resource device code_challenge ' +
    'response_mode request request_uri dpop_jkt claims ui_locales acr_values';

  it.each([
    ['signed in', () => user],
    ['not signed in', () => monban.client()],
  ])('at /authorize, %s', async (_, browser) => {
    const send = (query) => browser().get(`/authorize?${query}`);

    expect(await failures(send, authorization, OF_AUTHORIZATION)).toEqual([]);
  });

  it('at /oauth/par', async () => {
    const send = (form) => app.post('/oauth/par', form);

    expect(await failures(send, authorization, OF_AUTHORIZATION)).toEqual([]);
  });

  it('at /oauth/token', async () => {
    const send = (form) => app.post('/oauth/token', form);
    const exchange = async () => codeForm(await app.authorize(user));
    const refresh = () => ({ grant_type: 'refresh_token', refresh_token: 'unknown' });
    const credentials = () => ({ grant_type: 'client_credentials' });

    expect(await failures(send, exchange, 'resource')).toEqual([]);
    expect(await failures(send, refresh, 'scope')).toEqual([]);
    expect(await failures(send, credentials, 'scope audience resource')).toEqual([]);
  });

  it('in client authentication', async () => {
    const send = (form) => app.post('/oauth/token', form, { authorization: undefined });
    const grant_type = 'client_credentials';
    const secret = () => ({ grant_type, client_id: app.id, client_secret: app.secret });
    const client_assertion_type = 'urn:ietf:params:oauth:client-assertion-type:jwt-bearer';

    expect(await failures(send, secret, 'client_assertion')).toEqual([]);
    expect(
      await failures(send, () => ({ grant_type, client_assertion_type }), 'client_assertion'),
    ).toEqual([]);
  });

  it.each(['/oauth/introspect', '/oauth/revoke'])('at %s', async (path) => {
    const send = (form) => app.post(path, form);

    expect(await failures(send, () => ({ token: 'unknown' }), 'token_type_hint')).toEqual([]);
  });

  it('at /userinfo', async () => {
    const send = (form) => app.post('/userinfo', form, { authorization: undefined });

    expect(await failures(send, () => ({}), 'access_token')).toEqual([]);
  });

  it('at /oauth/logout', async () => {
    const send = (query) => user.get(`/oauth/logout?${query}`);
    const optional = 'id_token_hint post_logout_redirect_uri state logout_hint ui_locales';

    expect(await failures(send, () => ({ client_id: app.id }), optional)).toEqual([]);
    expect(await app.standing(tokens)).toEqual(WORKING);
  });

  it('in a header, a cookie or a path', async () => {
    const names = user.jar.serializeSync().cookies.map(({ key }) => key);
    const form = { grant_type: 'client_credentials' };

    for (const value of ODD_VALUES.map((each) => each.slice(0, 1000))) {
      const browser = monban.client({ cookie: names.map((name) => `${name}=${value}`).join('; ') });
      const responses = await Promise.all([
        browser.get(`/authorize?${new URLSearchParams(authorization())}`),
        browser.get(`/authorize/${value}`),
        browser.get(`/oauth/interaction/${value}`),
        browser.post(`/oauth/interaction/${value}/continue`),
        browser.get('/oauth/logout', { 'accept-language': value }),
        browser.get('/userinfo', { authorization: `Bearer ${value}` }),
        browser.get('/userinfo', { authorization: `DPoP ${tokens.access_token}`, dpop: value }),
        app.post('/oauth/token', form, { authorization: `Basic ${btoa(`${value}:${value}`)}` }),
        app.post('/oauth/token', form, { dpop: value }),
        app.post('/oauth/token', form, { origin: value, 'user-agent': value }),
      ]);

      expect(responses.filter(({ status }) => status >= 500).map(({ req }) => req.path)).toEqual(
        [],
      );
    }
  });
});

describe('odd text that a client is free to choose', () => {
  it('comes back as it was sent, through the sign-in and consent pages', async () => {
    const partner = await register(monban, THIRD_PARTY);
    const odd = 'a\0b\r\n\\u0000\'"🔑';
    const tab = await partner.authorize(monban.client(), {
      state: odd,
      nonce: odd,
      login_hint: odd,
    });

    expect(tab.step.loginHint).toBe(odd);
    await (await tab.logIn(user.email)).decide(true);
    expect((await partner.exchange(tab)).claims().nonce).toBe(odd);
  });

  it('stays text on the error page', async () => {
    const markup = '<img src=x onerror=alert(1)>';
    const query = new URLSearchParams({ client_id: markup, state: markup, response_mode: markup });
    const { response } = await new Tab(user, app.issuer).go(`${app.issuer}/authorize?${query}`);

    expect(response.status).toBe(400);
    expect(response.text).not.toContain(markup);
    expect(response.headers['content-security-policy']).toContain("frame-ancestors 'none'");
  });
});

describe('a malformed request', () => {
  it('that repeats a parameter is invalid_request, and spends no code', async () => {
    const tab = await app.authorize(user);
    const form = new URLSearchParams(codeForm(tab));

    expect(await oauthOutcome(app.post('/oauth/token', `${form}&code=b`))).toBe(
      '400 invalid_request',
    );
    await succeeded(app.post('/oauth/token', `${form}`));
  });

  it('that repeats the audience gets no code', async () => {
    const query = `${new URLSearchParams(authorization())}&audience=${API}&audience=${API}/other`;
    const tab = await new Tab(user, app.issuer).go(`${app.issuer}/authorize?${query}`);

    expect(tab.result).toMatch(/^invalid_(request|target)$/);
  });

  it.each(BACK_CHANNEL)('to %s in JSON that is no form is invalid_request', async (path) => {
    const headers = { 'content-type': 'application/json' };

    for (const body of ['{"grant_type":["client_credentials"],"token":1}', '{"broken', 'null']) {
      expect(await oauthOutcome(app.post(path, body, headers))).toBe('400 invalid_request');
    }
  });

  it.each(BACK_CHANNEL)('to %s that is too large is invalid_request', async (path) => {
    const form = { grant_type: 'client_credentials', token: 'x'.repeat(70_000) };

    expect(await oauthOutcome(app.post(path, form))).toBe('413 invalid_request');
  });

  it.each(BACK_CHANNEL)('to %s by GET is refused', async (path) => {
    expect([400, 404, 405]).toContain((await user.get(path)).status);
  });
});

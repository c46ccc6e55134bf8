import { createHash, randomUUID } from 'node:crypto';
import * as jose from 'jose';
import * as oidc from 'openid-client';
import {
  answer,
  CALLBACK,
  clientKey,
  count,
  expireAll,
  inParallel,
  MACHINE,
  oauthOutcome,
  OFFLINE,
  PUBLIC,
  register,
  registerApi,
  succeeded,
  Tab,
  useMonban,
} from './support/index.js';

const API = 'https://api.example.com';

const monban = useMonban();
let user, key, app;
beforeAll(async () => {
  await registerApi(monban, API, ['read']);
  [user, key] = [await monban.signUp(), await clientKey()];
  app = await register(monban, { jwks: key.jwks, audiences: [API] });
});

const signedBy = (key) => (config, params) =>
  oidc.buildAuthorizationUrlWithJAR(config, params, key);

/** Signs the request, then passes the request object through `change`. */
const signedThen = (change) => async (config, params) => {
  const url = await signedBy(key)(config, params);
  url.searchParams.set('request', await change(url.searchParams.get('request')));
  return url;
};

describe('a request object', () => {
  const encrypted = (header, key) =>
    signedThen((jwt) =>
      new jose.CompactEncrypt(new TextEncoder().encode(jwt))
        .setProtectedHeader({ enc: 'A256GCM', cty: 'oauth-authz-req+jwt', ...header })
        .encrypt(key),
    );

  it('carries the whole request, audience and offline_access included', async () => {
    const params = { scope: 'openid read offline_access', audience: API };
    const tokens = await app.exchange(await app.authorize(user, params, signedBy(key)));

    expect((await app.verify(tokens.access_token, { audience: API })).payload.sub).toBe(
      user.userId,
    );
    expect(await answer(app.refresh(tokens))).toBe('ok');
  });

  it('is all that counts: parameters beside it are ignored', async () => {
    const tampered = async (config, params) =>
      `${await signedBy(key)(config, params)}&scope=openid+email+offline_access&audience=${API}`;
    const tokens = await app.exchange(await app.authorize(user, {}, tampered));

    expect(tokens.scope).toBe('openid');
    expect(tokens.access_token).not.toContain('.');
    expect(tokens.refresh_token).toBeUndefined();
  });

  it('is refused under another key, or under none', async () => {
    const stranger = signedBy({ ...(await clientKey()), kid: key.kid });
    const unsigned = signedThen((jwt) => new jose.UnsecuredJWT(jose.decodeJwt(jwt)).encode());

    expect(await app.attempt(user, {}, stranger)).toBe('invalid_request_object');
    expect(await app.attempt(user, {}, unsigned)).toBe('invalid_request_object');
  });

  it('can be required of a client', async () => {
    const strict = await register(monban, { jwks: key.jwks, require_signed_request_object: true });

    expect(await strict.attempt(user)).toBe('invalid_request');
    expect(await strict.attempt(user, {}, signedBy(key))).toBe('code');
  });

  it('may be encrypted to Monban’s published key', async () => {
    const { keys } = await succeeded(user.get('/.well-known/jwks.json'));
    const jwk = keys.find(({ use, kty }) => use === 'enc' && kty === 'RSA');
    const header = { alg: 'RSA-OAEP-256', kid: jwk.kid };
    const build = encrypted(header, await jose.importJWK(jwk, header.alg));

    expect(await answer(app.exchange(await app.authorize(user, {}, build)))).toBe('ok');
  });

  it('may be encrypted under the client’s secret, and under no other', async () => {
    const under = (secret) =>
      encrypted({ alg: 'A256KW' }, createHash('sha256').update(secret).digest());

    expect(await answer(app.exchange(await app.authorize(user, {}, under(app.secret))))).toBe('ok');
    expect(await app.attempt(user, {}, under('another'))).toBe('invalid_request_object');
  });

  it('is never fetched from an address', async () => {
    expect(await app.attempt(user, { request_uri: `${monban.url}/request.jwt` })).toBe(
      'request_uri_not_supported',
    );
  });
});

describe('a pushed request', () => {
  const pushed = oidc.buildAuthorizationUrlWithPAR;
  const push = (more = {}, client = app) =>
    pushed(client.config, { redirect_uri: CALLBACK, scope: 'openid', ...more });
  const open = async (url, browser = user) => (await new Tab(browser, app.issuer).go(url)).result;

  it('keeps its parameters out of the browser, and survives the sign-in page', async () => {
    const params = { scope: 'openid read offline_access', audience: API };
    const tab = await app.authorize(monban.client(), params, pushed);
    const tokens = await app.exchange(await tab.logIn(user.email));

    expect([...new URL(tab.history[0]).searchParams.keys()].sort()).toEqual([
      'client_id',
      'request_uri',
    ]);
    expect(jose.decodeJwt(tokens.access_token).aud).toContain(API);
    expect(await answer(app.refresh(tokens))).toBe('ok');
  });

  it('may be a signed request object', async () => {
    const build = async (config, params) =>
      pushed(config, (await signedBy(key)(config, params)).searchParams);

    expect(await answer(app.exchange(await app.authorize(user, {}, build)))).toBe('ok');
  });

  it('gives one code', async () => {
    const url = await push();

    expect([await open(url), await open(url)]).toEqual(['code', 'invalid_request_uri']);
  });

  it('gives one code to parallel tabs', async () => {
    const url = await push();

    expect(count(await inParallel(10, () => open(url, user.copy())))).toEqual({
      code: 1,
      invalid_request_uri: 9,
    });
  });

  it('expires', async () => {
    const url = await push();
    await expireAll(monban, 'PushedAuthorizationRequest');

    expect(await open(url)).toBe('invalid_request_uri');
  });

  it('that was opened in time waits for the user to sign in', async () => {
    const tab = await app.authorize(monban.client(), {}, pushed);
    await expireAll(monban, 'PushedAuthorizationRequest');

    expect((await tab.logIn(user.email)).result).toBe('code');
  });

  it('gives one code to tabs that opened it before the sign-in', async () => {
    const [url, browser] = [await push(), monban.client()];
    const tabs = await inParallel(2, () => new Tab(browser, app.issuer).go(url));

    expect((await tabs[0].logIn(user.email)).result).toBe('code');
    expect((await tabs[1].continue()).result).toBe('invalid_request_uri');
  });

  it('belongs to the client that pushed it', async () => {
    const url = await push();
    url.searchParams.set('client_id', (await register(monban)).id);

    expect(await open(url)).toMatch(/^invalid_request/);
  });

  it('is checked when it is pushed', async () => {
    const impostor = await app.with({ client_secret: 'wrong' });
    const elsewhere = { redirect_uri: 'https://other.example.com/callback' };

    expect(await answer(push({}, impostor))).toBe('401 invalid_client');
    expect(await answer(push(elsewhere))).toBe('400 invalid_request');
    expect(await answer(push({ audience: 'https://other.example.com' }))).toBe(
      '400 invalid_target',
    );
  });

  it('can be required of a client', async () => {
    const strict = await register(monban, { require_pushed_authorization_requests: true });

    expect(await strict.attempt(user)).toBe('invalid_request');
    expect(await strict.attempt(user, {}, pushed)).toBe('code');
  });
});

describe('DPoP', () => {
  async function holder(client) {
    const pair = await oidc.randomDPoPKeyPair();
    const jwk = await jose.exportJWK(pair.publicKey);
    const proof = (claims) =>
      new jose.SignJWT({ jti: randomUUID(), ...claims })
        .setProtectedHeader({ alg: 'ES256', typ: 'dpop+jwt', jwk })
        .setIssuedAt()
        .sign(pair.privateKey);
    const options = { DPoP: oidc.getDPoPHandle(client.config, pair) };
    return { options, proof, jkt: await jose.calculateJwkThumbprint(jwk) };
  }

  describe.each([
    ['an opaque token', {}],
    ['a JWT', { audience: API }],
  ])('binds %s', (_, params) => {
    it('to the key, without which /userinfo refuses it', async () => {
      const [owner, thief] = [await holder(app), await holder(app)];
      const tokens = await app.signIn(user, params, owner.options);

      expect(tokens.token_type).toBe('dpop');
      expect(await app.userinfo(tokens, owner.options)).toEqual({ sub: user.userId });
      expect(await answer(app.userinfo(tokens))).toBe('401 invalid_token');
      expect(await answer(app.userinfo(tokens, thief.options))).toBe('401 invalid_token');
      expect((await app.introspect(tokens.access_token)).cnf).toEqual({ jkt: owner.jkt });
    });

    it('and takes each proof once, for its own address and token only', async () => {
      const owner = await holder(app);
      const { access_token } = await app.signIn(user, params, owner.options);
      const ath = createHash('sha256').update(access_token).digest('base64url');
      const proof = (more) =>
        owner.proof({ htm: 'GET', htu: `${app.issuer}/userinfo`, ath, ...more });
      const present = async (dpop) => {
        const caller = monban.client({ authorization: `DPoP ${access_token}`, dpop });
        return (await caller.get('/userinfo')).status;
      };
      const once = await proof();

      expect(count(await inParallel(10, () => present(once)))).toEqual({ 200: 1, 401: 9 });
      expect(await present(await proof({ htu: `${monban.url}/userinfo` }))).toBe(401);
      expect(await present(await proof({ ath: 'another' }))).toBe(401);
    });
  });

  it('names the key in a JWT, for the API to check', async () => {
    const machine = await register(monban, { ...MACHINE, audiences: [API] });
    const { options, jkt } = await holder(machine);
    const { access_token } = await machine.credentials({ audience: API }, options);

    expect((await machine.verify(access_token)).payload.cnf).toEqual({ jkt });
  });

  it('binds a public client’s refresh token, also once it is rotated', async () => {
    const spa = await register(monban, PUBLIC);
    const [owner, thief] = [await holder(spa), await holder(spa)];
    const first = await spa.signIn(user, OFFLINE, owner.options);
    const second = await spa.refresh(first, {}, owner.options);

    for (const tokens of [first, second]) {
      expect(await answer(spa.refresh(tokens))).toBe('400 invalid_grant');
      expect(await answer(spa.refresh(tokens, {}, thief.options))).toBe('400 invalid_grant');
    }
    expect((await spa.refresh(second, {}, owner.options)).token_type).toBe('dpop');
  });

  it('binds a code to dpop_jkt', async () => {
    const [owner, thief] = [await holder(app), await holder(app)];
    const params = { dpop_jkt: owner.jkt };

    expect(await answer(app.signIn(user, params, thief.options))).toBe('400 invalid_grant');
    expect(await answer(app.signIn(user, params, owner.options))).toBe('ok');
  });

  it('can be required of a client', async () => {
    const strict = await register(monban, { ...MACHINE, dpop_bound_access_tokens: true });
    const form = { grant_type: 'client_credentials' };

    expect(await answer(strict.credentials())).toMatch(/^400 /);
    expect(await oauthOutcome(strict.post('/oauth/token', form, { dpop: 'a.b.c' }))).toBe(
      '400 invalid_dpop_proof',
    );
    expect(await answer(strict.credentials({}, (await holder(strict)).options))).toBe('ok');
  });
});

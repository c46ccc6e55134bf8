import { randomUUID } from 'node:crypto';
import { SignJWT } from 'jose';
import * as oidc from 'openid-client';
import {
  answer,
  clientKey,
  codeForm,
  count,
  inParallel,
  MACHINE,
  oauthOutcome,
  oauthOutcomeOf,
  OFFLINE,
  register,
  useListener,
  useMonban,
  useServers,
} from './support/index.js';

const SECRET_METHODS = ['client_secret_basic', 'client_secret_post', 'client_secret_jwt'];

const monban = useMonban();
const listener = useListener();
const start = useServers();
let user, key;
beforeAll(async () => {
  user = await monban.signUp();
  key = await clientKey();
});

function registerFor(method, more = {}) {
  const metadata = { token_endpoint_auth_method: method, ...more };
  if (method !== 'private_key_jwt') return register(monban, metadata);
  return register(monban, { jwks: key.jwks, ...metadata }, oidc.PrivateKeyJwt(key));
}

describe('client authentication', () => {
  it.each([...SECRET_METHODS, 'private_key_jwt', 'none'])(
    'by %s serves to exchange, refresh, introspect and revoke',
    async (method) => {
      const app = await registerFor(method);
      const tokens = await app.refresh(await app.signIn(user, OFFLINE));

      expect(await app.introspect(tokens.access_token)).toMatchObject({ active: true });
      await app.revoke(tokens.refresh_token);
      expect(await answer(app.refresh(tokens))).toBe('400 invalid_grant');
    },
  );

  it.each(SECRET_METHODS)(
    'by %s with a wrong secret is invalid_client, and spends no code',
    async (method) => {
      const app = await registerFor(method);
      const impostor = await app.with({ client_secret: 'x'.repeat(app.secret.length) });
      const tab = await app.authorize(user);

      expect(await answer(impostor.exchange(tab))).toBe('401 invalid_client');
      expect(await answer(impostor.introspect('token'))).toBe('401 invalid_client');
      expect(await answer(impostor.revoke('token'))).toBe('401 invalid_client');
      expect(await answer(app.exchange(tab))).toBe('ok');
    },
  );

  it('challenges a wrong Authorization header, as RFC 6749 section 5.2 asks', async () => {
    const app = await register(monban);
    const form = codeForm(await app.authorize(user));

    for (const credentials of [`${app.id}:wrong`, `nobody:${app.secret}`]) {
      const authorization = `Basic ${btoa(credentials)}`;
      const response = await app.post('/oauth/token', form, { authorization });

      expect(oauthOutcomeOf(response)).toBe('401 invalid_client');
      expect(response.headers['www-authenticate']).toMatch(/^Basic /);
    }
  });

  it.each([...SECRET_METHODS, 'private_key_jwt'])(
    'cannot be left out by a client registered for %s',
    async (method) => {
      const app = await registerFor(method);
      const anonymous = await app.with({ authentication: oidc.None() });

      expect(await answer(anonymous.signIn(user))).toBe('401 invalid_client');
    },
  );

  it('refuses an assertion under a key that the client did not register', async () => {
    const app = await registerFor('private_key_jwt');
    const authentication = oidc.PrivateKeyJwt({ ...(await clientKey()), kid: key.kid });

    expect(await answer((await app.with({ authentication })).signIn(user))).toBe(
      '401 invalid_client',
    );
  });

  it('fetches a client’s keys from its jwks_uri', async () => {
    const keys = listener.endpoint(key.jwks);
    const app = await registerFor('private_key_jwt', { jwks: undefined, jwks_uri: keys.uri });

    expect(await answer(app.signIn(user))).toBe('ok');
    expect(keys.received()).toMatchObject([{ method: 'GET' }]);
  });

  it('fails while the jwks_uri does, and recovers with it', async () => {
    const keys = listener.endpoint(key.jwks);
    const metadata = { ...MACHINE, jwks: undefined, jwks_uri: keys.uri };
    const app = await registerFor('private_key_jwt', metadata);

    keys.fail(500);
    expect(await answer(app.credentials())).toMatch(/^40[01] invalid_client/);
    keys.recover();
    expect(await answer(app.credentials())).toBe('ok');
  });

  it('sees a client’s change or deletion at once on every instance', async () => {
    const app = await register(monban, MACHINE);
    const elsewhere = await app.with({ server: await start({}, monban.db) });
    await elsewhere.credentials();

    await app.update({ token_endpoint_auth_method: 'client_secret_jwt' });
    expect(await answer(elsewhere.credentials())).toBe('401 invalid_client');
    const signing = await elsewhere.with({ token_endpoint_auth_method: 'client_secret_jwt' });
    expect(await answer(signing.credentials())).toBe('ok');
    await app.remove();
    expect(await answer(signing.credentials())).toBe('401 invalid_client');
  });
});

describe.each(['client_secret_jwt', 'private_key_jwt'])('an assertion for %s', (method) => {
  let app;
  beforeAll(async () => {
    app = await registerFor(method, MACHINE);
  });

  function assertion(claims = {}) {
    const now = Math.floor(Date.now() / 1000);
    const standard = { iss: app.id, sub: app.id, aud: app.issuer, exp: now + 60 };
    const jwt = new SignJWT({ ...standard, jti: randomUUID(), ...claims });
    return method === 'private_key_jwt'
      ? jwt.setProtectedHeader({ alg: 'ES256', kid: key.kid }).sign(key.key)
      : jwt.setProtectedHeader({ alg: 'HS256' }).sign(new TextEncoder().encode(app.secret));
  }

  function present(client_assertion, via = app) {
    const client_assertion_type = 'urn:ietf:params:oauth:client-assertion-type:jwt-bearer';
    const form = { grant_type: 'client_credentials', client_assertion_type, client_assertion };
    return oauthOutcome(via.post('/oauth/token', form, { authorization: undefined }));
  }

  it('may name the token endpoint as its audience', async () => {
    expect(await present(await assertion({ aud: `${app.issuer}/oauth/token` }))).toBe('200');
  });

  it('works once', async () => {
    const once = await assertion();

    expect([await present(once), await present(once)]).toEqual(['200', '401 invalid_client']);
  });

  it('works once among parallel callers of two instances', async () => {
    const apps = [app, await app.with({ server: await start({}, monban.db) })];
    const once = await assertion();

    expect(count(await inParallel(20, (i) => present(once, apps[i % 2])))).toEqual({
      200: 1,
      '401 invalid_client': 19,
    });
  });

  it.each([
    ['for another server', { aud: 'https://other.example.com' }],
    ['that has expired', { exp: 1_000_000_000 }],
    ['without a jti', { jti: undefined }],
    ['from another issuer', { iss: 'somebody else' }],
  ])('%s is invalid_client', async (_, claims) => {
    expect(await present(await assertion(claims))).toBe('401 invalid_client');
  });

  it.each([
    ['a NUL in its jti', { jti: 'a\0b' }],
    ['a very long jti', { jti: 'j'.repeat(20_000) }],
    ['an exp beyond any calendar', { exp: 1e18 }],
    ['a fractional exp', { exp: Date.now() / 1000 + 600.5 }],
  ])('with %s is no server error, and no more replayable', async (_, claims) => {
    const odd = await assertion(claims);

    expect(await present(odd)).toMatch(/^(200|40[01])/);
    expect(await present(odd)).toMatch(/^40[01]/);
  });
});

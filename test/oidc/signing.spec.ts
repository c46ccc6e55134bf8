import { createLocalJWKSet, decodeProtectedHeader, jwtVerify } from 'jose';
import * as oidc from 'openid-client';
import {
  adminOf,
  answer,
  clientKey,
  OFFLINE,
  register,
  registerApi,
  succeeded,
  useMonban,
  useServers,
} from './support/index.js';

const API = 'https://api.example.com';
const kidOf = (token) => decodeProtectedHeader(token).kid;

// With a session cookie, Monban's own sign-in needs no key: all of them are here for OIDC.
const monban = useMonban({ 'auth.method': 'session' });
const start = useServers({ 'auth.method': 'session' });
let user;
beforeAll(async () => {
  await registerApi(monban, API, ['read']);
  user = await monban.signUp();
});

describe('an ID token', () => {
  it('is signed with the client’s algorithm, for each that discovery offers', async () => {
    const offered = (await register(monban)).config.serverMetadata();

    for (const alg of offered.id_token_signing_alg_values_supported) {
      const app = await register(monban, { id_token_signed_response_alg: alg });
      const { id_token } = await app.signIn(user);
      const { protectedHeader } = alg.startsWith('HS')
        ? await jwtVerify(id_token, new TextEncoder().encode(app.secret))
        : await app.verify(id_token);

      expect(protectedHeader.alg).toBe(alg);
    }
  });

  it.each([
    ['RSA-OAEP-256', 'A256GCM'],
    ['ECDH-ES', 'A128CBC-HS256'],
  ])('is encrypted with %s and %s for a client that asks', async (alg, enc) => {
    const key = await clientKey(alg, 'enc');
    const app = await register(monban, {
      jwks: key.jwks,
      id_token_encrypted_response_alg: alg,
      id_token_encrypted_response_enc: enc,
    });
    const responses = [];
    app.config[oidc.customFetch] = async (url, options) => {
      const response = await app.fetch(url, options);
      responses.push(await response.clone().json());
      return response;
    };
    oidc.enableDecryptingResponses(app.config, [enc], key);
    const tokens = await app.refresh(await app.signIn(user, OFFLINE));
    const sent = responses.flatMap(({ id_token }) => id_token ?? []);

    expect(sent.map(decodeProtectedHeader)).toMatchObject(Array(2).fill({ alg, enc }));
    expect(tokens.claims()).toMatchObject({ sub: user.userId, token_use: 'id' });
  });
});

describe('/userinfo', () => {
  it.each([
    ['an opaque token', {}],
    ['a JWT', { audience: API }],
  ])('signs its answer to %s for a client that asks', async (_, params) => {
    const app = await register(monban, { userinfo_signed_response_alg: 'RS256', audiences: [API] });

    expect(await app.userinfo(await app.signIn(user, params))).toMatchObject({
      sub: user.userId,
      iss: app.issuer,
      aud: app.id,
    });
  });
});

describe('signing keys', () => {
  let app, elsewhere, admin;
  beforeEach(async () => {
    admin = await adminOf(monban);
    app = await register(monban, { audiences: [API] });
    elsewhere = await app.with({ server: await start({}, monban.db) });
  });

  it('rotate on every instance, to a key that clients already hold', async () => {
    const before = await elsewhere.signIn(user, { audience: API });
    const held = createLocalJWKSet(await succeeded(user.get('/.well-known/jwks.json')));

    await succeeded(admin.post('/admin/keys/rotate'));

    const after = await elsewhere.signIn(user, { audience: API });
    for (const name of ['id_token', 'access_token']) {
      expect(kidOf(after[name])).not.toBe(kidOf(before[name]));
      expect((await jwtVerify(after[name], held)).payload.sub).toBe(user.userId);
      expect((await app.verify(before[name])).payload.sub).toBe(user.userId);
    }
    expect(await answer(elsewhere.userinfo(before))).toBe('ok');
    expect(await app.attempt(user, { prompt: 'none', id_token_hint: before.id_token })).toBe(
      'code',
    );
  });

  it('are withdrawn at once on every instance, and a refresh mends the tokens', async () => {
    const before = await elsewhere.signIn(user, { ...OFFLINE, audience: API });

    await succeeded(admin.delete(`/admin/keys/${kidOf(before.access_token)}`));

    expect(await answer(elsewhere.userinfo(before))).toBe('401 invalid_token');
    expect(await elsewhere.introspect(before.access_token)).toEqual({ active: false });
    await expect(app.verify(before.id_token)).rejects.toThrow('no applicable key');
    const after = await elsewhere.refresh(before);
    expect((await app.verify(after.id_token)).payload.sub).toBe(user.userId);
    expect(await answer(app.userinfo(after))).toBe('ok');
  });
});

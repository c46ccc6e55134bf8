import * as oidc from 'openid-client';
import { freePort } from '../support/ports.js';
import { Workspace } from '../support/process.js';
import {
  ADMIN_EMAIL,
  answer,
  clientKey,
  ENDED,
  METHODS,
  PASSWORD,
  PUBLIC,
  register,
  registerApi,
  SECRET,
  THIRD_PARTY,
  until,
  useListener,
} from './support/index.js';

const API = 'https://api.example.com';
const GOODBYE = 'https://app.example.com/goodbye';
const EVERYTHING = { scope: 'openid email offline_access read', audience: API };

describe.each(METHODS)('the built server, in a process of its own (%s)', (method) => {
  const listener = useListener();
  let folder, db, server, user, app;
  /** Whatever would let its holder in, by name. */
  const secrets = [];
  const note = (values, ...names) => {
    secrets.push(...names.filter((name) => values[name]).map((name) => [name, values[name]]));
    return values;
  };
  const noteTokens = (tokens) => note(tokens, 'access_token', 'refresh_token', 'id_token');

  beforeAll(async () => {
    folder = new Workspace();
    db = await folder.database();
    const port = await freePort();
    const publicUrl = `http://127.0.0.1:${port}`;
    server = await folder.serve({
      PORT: port,
      PUBLIC_URL: publicUrl,
      AUTH_METHOD: method,
      AUTH_SECRET: SECRET,
      DATABASE_URL: db.url,
      ADMIN_EMAIL,
      ADMIN_PASSWORD: PASSWORD,
      LOG_LEVEL: 'debug',
      LOG_REQUESTS: 'true',
    });
    server.settings = { publicUrl };
    await registerApi(server, API, ['read']);
    user = await server.signUp();
    app = await register(server, {
      ...THIRD_PARTY,
      grant_types: ['authorization_code', 'refresh_token', 'client_credentials'],
      audiences: [API],
    });
    note(app.metadata, 'client_secret');
  });
  afterAll(() => folder.dispose());

  it('serves the code flow, refresh, introspection and revocation to a server app', async () => {
    const tab = await app.authorize(server.client(), EVERYTHING);
    await (await tab.logIn(user.email)).decide(true);
    note(tab.params, 'code');
    const first = noteTokens(await app.exchange(tab));
    const second = noteTokens(await app.refresh(first, { scope: 'openid read' }));

    expect(first.claims().email).toBe(user.email);
    expect(await app.userinfo(second)).toEqual({ sub: user.userId });
    expect(await app.introspect(second.access_token)).toMatchObject({ active: true });
    await app.revoke(second.refresh_token);
    expect(await app.standing(second)).toEqual(ENDED);
  });

  it('serves client credentials', async () => {
    noteTokens(await app.credentials());
    const { access_token } = noteTokens(await app.credentials({ audience: API }));

    expect((await app.verify(access_token, { audience: API })).payload.scope).toBe('read');
  });

  it('serves PKCE and DPoP to a public client', async () => {
    const spa = await register(server, PUBLIC);
    const options = { DPoP: oidc.getDPoPHandle(spa.config, await oidc.randomDPoPKeyPair()) };
    const first = noteTokens(await spa.signIn(user, { scope: 'openid offline_access' }, options));
    const second = noteTokens(await spa.refresh(first, {}, options));

    expect(await spa.userinfo(second, options)).toEqual({ sub: user.userId });
  });

  it('serves private_key_jwt, a pushed request object and an encrypted ID token', async () => {
    const [signing, decrypting] = [await clientKey(), await clientKey('RSA-OAEP-256', 'enc')];
    const keys = listener.endpoint({ keys: [...signing.jwks.keys, ...decrypting.jwks.keys] });
    const metadata = {
      token_endpoint_auth_method: 'private_key_jwt',
      jwks_uri: keys.uri,
      id_token_encrypted_response_alg: 'RSA-OAEP-256',
      id_token_encrypted_response_enc: 'A256GCM',
    };
    const strict = await register(server, metadata, oidc.PrivateKeyJwt(signing));
    oidc.enableDecryptingResponses(strict.config, ['A256GCM'], decrypting);
    const build = async (config, params) => {
      const { searchParams } = await oidc.buildAuthorizationUrlWithJAR(config, params, signing);
      return oidc.buildAuthorizationUrlWithPAR(config, searchParams);
    };
    const tokens = await strict.exchange(await strict.authorize(user, {}, build));

    expect(noteTokens(tokens).claims().sub).toBe(user.userId);
  });

  it('serves both kinds of logout', async () => {
    const endpoint = listener.endpoint();
    const client = await register(server, {
      post_logout_redirect_uris: [GOODBYE],
      backchannel_logout_uri: endpoint.uri,
    });
    const tab = await client.authorize(server.client());
    const { id_token } = noteTokens(await client.exchange(await tab.logIn(user.email)));
    const params = { id_token_hint: id_token, post_logout_redirect_uri: GOODBYE };

    expect((await client.logOut(tab.browser, params)).url.href).toBe(GOODBYE);
    const [{ form }] = await endpoint.accepted();
    note(form, 'logout_token');
    expect((await client.verify(form.logout_token)).payload.sub).toBe(user.userId);
  });

  it('has no token, code, cookie or secret in its database or its log', async () => {
    const tokens = noteTokens(await app.signIn(user, { scope: 'openid offline_access' }));
    noteTokens(await app.refresh(tokens));
    const pushing = (config, params) =>
      oidc.buildAuthorizationUrlWithPAR(config, params).then((url) => {
        secrets.push(['request_uri', url.searchParams.get('request_uri').split(':').at(-1)]);
        return url;
      });
    const unspent = await app.authorize(user, {}, pushing);
    note(unspent.params, 'code');
    note(unspent.checks, 'pkceCodeVerifier');
    await app.authorize(user, { prompt: 'login', id_token_hint: tokens.id_token });
    const impostor = await app.with(note({ client_secret: 'a mistyped secret' }, 'client_secret'));
    await answer(impostor.exchange(unspent));
    await answer(app.exchange(unspent, { params: { resource: 'https://other.example.com' } }));
    secrets.push(['monban_sso', user.cookie('monban_sso')]);
    const { headers } = await user.get(`/userinfo?access_token=${tokens.access_token}`);
    await until(() => server.log.some(({ requestId }) => requestId === headers['x-request-id']));

    const [dump, output] = [await db.dump(), server.stdout + server.stderr];
    const foundIn = (text) => secrets.filter(([, value]) => text.includes(value));
    expect([dump, output].map((text) => text.includes(user.userId))).toEqual([true, true]);
    expect({ dump: foundIn(dump), log: foundIn(output) }).toEqual({ dump: [], log: [] });
    // The engine speaks up about each development default that is left in use.
    expect(output.match(/oidc-provider \w+: (?!Unsupported runtime).*/g)).toBeNull();
  });
});

import { createLocalJWKSet, jwtVerify } from 'jose';
import * as oidc from 'openid-client';
import { ADMIN_EMAIL, Client, succeeded, TEST_SETTINGS } from '../../support/index.js';
import { answer, given } from './answers.js';
import { Tab } from './tab.js';

export const CALLBACK = 'https://app.example.com/callback';
export const OFFLINE = { scope: 'openid offline_access' };
export const PUBLIC = { token_endpoint_auth_method: 'none' };
export const THIRD_PARTY = { first_party: false };
export const MACHINE = {
  grant_types: ['client_credentials'],
  response_types: [],
  redirect_uris: [],
};

const AUTHENTICATION = {
  client_secret_basic: oidc.ClientSecretBasic,
  client_secret_post: oidc.ClientSecretPost,
  client_secret_jwt: oidc.ClientSecretJwt,
  none: oidc.None,
};

export const issuerOf = ({ settings }) =>
  (settings.publicUrl ?? TEST_SETTINGS.publicUrl) + (settings.basePath ?? '');

/** The system admin, signed in once for each server. */
export async function adminOf(server) {
  if (!server.root) {
    server.root = server.client();
    await succeeded(server.root.login(ADMIN_EMAIL));
  }
  return server.root;
}

export async function registerApi(server, identifier, scopes, more = {}) {
  const admin = await adminOf(server);
  return succeeded(admin.post('/admin/apis', { identifier, scopes, ...more }));
}

/** A first-party server app with a secret, unless `metadata` says otherwise. */
export async function register(server, metadata = {}, authentication?) {
  const admin = await adminOf(server);
  const registered = await succeeded(
    admin.post('/admin/clients', {
      client_name: 'Notes',
      redirect_uris: [CALLBACK],
      grant_types: ['authorization_code', 'refresh_token'],
      first_party: true,
      ...metadata,
    }),
  );
  return new App(server, registered, authentication).discover();
}

/** A registered client. `openid-client` does its part, and checks every ID token's signature. */
export class App {
  config;

  constructor(
    public server,
    public metadata,
    public authentication?,
  ) {}

  get id() {
    return this.metadata.client_id;
  }

  get secret() {
    return this.metadata.client_secret;
  }

  get issuer() {
    return issuerOf(this.server);
  }

  async discover() {
    const method = AUTHENTICATION[this.metadata.token_endpoint_auth_method];
    // The library has no HMAC verification, so a test of HS256 verifies for itself.
    const isHmac = this.metadata.id_token_signed_response_alg?.startsWith('HS');
    this.config = await oidc.discovery(
      new URL(this.issuer),
      this.id,
      this.metadata,
      this.authentication ?? method(this.secret),
      {
        execute: [oidc.allowInsecureRequests, ...(isHmac ? [] : [oidc.enableNonRepudiationChecks])],
        [oidc.customFetch]: this.fetch,
      },
    );
    return this;
  }

  /** Stands in for the proxy between the public address and the server's port. */
  fetch = (url, options?) => {
    if (!url.startsWith(`${this.issuer}/`)) throw new Error(`Not under the issuer: ${url}`);
    return fetch(this.server.client().url + url.slice(this.issuer.length), options);
  };

  /** The same client, calling another instance or proving itself in another way. */
  with({ server = this.server, authentication = this.authentication, ...metadata }) {
    return new App(server, { ...this.metadata, ...metadata }, authentication).discover();
  }

  /** `build` makes the address of the parameters, as `buildAuthorizationUrl` does. */
  async authorize(browser, params = {}, build = oidc.buildAuthorizationUrl) {
    const verifier = oidc.randomPKCECodeVerifier();
    const request = given({
      redirect_uri: CALLBACK,
      scope: 'openid',
      state: oidc.randomState(),
      nonce: (params.scope ?? 'openid').includes('openid') ? oidc.randomNonce() : undefined,
      code_challenge: await oidc.calculatePKCECodeChallenge(verifier),
      code_challenge_method: 'S256',
      ...params,
    });
    const checks = {
      pkceCodeVerifier: request.code_challenge && verifier,
      expectedState: request.state,
      expectedNonce: request.nonce,
      maxAge: request.max_age && Number(request.max_age),
    };
    const tab = Object.assign(new Tab(browser, this.issuer), { request, checks });
    return tab.go(await build(this.config, request));
  }

  /** What becomes of an authorization request, as `Tab.result` puts it. */
  async attempt(browser, params?, build?) {
    return (await this.authorize(browser, params, build)).result;
  }

  exchange(tab, { checks, params, ...options } = {}) {
    if (tab.result !== 'code') throw new Error(`No code but ${tab.result} at ${tab.url}`);
    const all = { ...tab.checks, ...checks };
    return oidc.authorizationCodeGrant(this.config, tab.url, all, params, options);
  }

  /** The whole code flow, for a user who is signed in and consents if asked. */
  async signIn(browser, params?, options?) {
    const tab = await this.authorize(browser, params);
    return this.exchange(tab.at === 'consent' ? await tab.decide(true) : tab, options);
  }

  refresh({ refresh_token }, params?, options?) {
    return oidc.refreshTokenGrant(this.config, refresh_token, params, options);
  }

  userinfo({ access_token }, options?) {
    return oidc.fetchUserInfo(this.config, access_token, oidc.skipSubjectCheck, options);
  }

  credentials = (params?, options?) => oidc.clientCredentialsGrant(this.config, params, options);
  introspect = (token) => oidc.tokenIntrospection(this.config, token);
  revoke = (token, params?) => oidc.tokenRevocation(this.config, token, params);

  logOut(browser, params = {}) {
    return new Tab(browser, this.issuer).go(oidc.buildEndSessionUrl(this.config, params));
  }

  /** Which of a token response's tokens still work. It spends the refresh token. */
  async standing(tokens) {
    const access = await answer(this.userinfo(tokens));
    return { access, refresh: await answer(this.refresh(tokens)) };
  }

  /** Checks a JWT against the published keys, as an API would. */
  async verify(token, options = {}) {
    const keys = await succeeded(this.server.client().get('/.well-known/jwks.json'));
    return jwtVerify(token, createLocalJWKSet(keys), { issuer: this.issuer, ...options });
  }

  /** A form as no library would send it, with the secret in the Authorization header. */
  post(path, form, headers = {}) {
    const body = typeof form === 'string' ? form : `${new URLSearchParams(given(form))}`;
    return new Client(this.server.client().url).post(path, body, {
      'content-type': 'application/x-www-form-urlencoded',
      authorization: `Basic ${btoa(`${this.id}:${this.secret}`)}`,
      ...headers,
    });
  }

  async update(changes) {
    return succeeded((await adminOf(this.server)).patch(`/admin/clients/${this.id}`, changes));
  }

  async remove() {
    return succeeded((await adminOf(this.server)).delete(`/admin/clients/${this.id}`));
  }
}

export const WORKING = { access: 'ok', refresh: 'ok' };
export const ENDED = { access: '401 invalid_token', refresh: '400 invalid_grant' };

/** The token request that spends a tab's code. */
export const codeForm = (tab) => ({
  grant_type: 'authorization_code',
  code: tab.params.code,
  redirect_uri: CALLBACK,
  code_verifier: tab.checks.pkceCodeVerifier,
});

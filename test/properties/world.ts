import { randomUUID } from 'node:crypto';
import { OAuth2Server } from 'oauth2-mock-server';
import { verifiedUser } from '../mfa/support.js';
import { App, CALLBACK } from '../oidc/support/app.js';
import { keyPair } from '../oidc/registry/support.js';
import { Monban, newEmail, succeeded } from '../support/index.js';
import { mapValues, newName, sampleOf } from './operations.js';

export const API = 'https://api.example.com';

/** A server with every feature on, a provider on loopback, an app, and makers of real records. */
export class World {
  monban = new Monban();
  provider = new OAuth2Server();
  root;
  app;

  async start(method) {
    await this.provider.issuer.keys.generate('RS256');
    await this.provider.start(0, '127.0.0.1');
    const issuer = (this.provider.issuer.url = `http://127.0.0.1:${this.provider.address().port}`);
    await this.monban.start({
      'auth.method': method,
      trustProxy: 1,
      'auth.jwt.accessTtl': '1h',
      'federation.localSignIn': true,
      'federation.providers': [
        { name: 'acme', type: 'oidc', issuer, clientId: 'app', clientSecret: 'a secret' },
      ],
    });
    this.root = await this.monban.admin();
    await this.create('apis', { identifier: API, scopes: ['read'] });
    const registered = await this.create('clients', {
      redirect_uris: [CALLBACK],
      post_logout_redirect_uris: [CALLBACK],
      grant_types: ['authorization_code', 'refresh_token', 'client_credentials'],
      token_endpoint_auth_method: 'client_secret_post',
      audiences: [API],
    });
    this.app = await new App(this.monban, registered).discover();
  }

  async stop() {
    await this.monban.stop();
    await this.provider.stop();
  }

  user = () => verifiedUser(this.monban);
  create = (kind, fields) => succeeded(this.root.post(`/admin/${kind}`, fields));

  idToken = () =>
    this.provider.issuer.buildToken({
      scopesOrTransform: (_, claims) =>
        Object.assign(claims, { sub: randomUUID(), aud: 'app', email: newEmail() }),
    });

  /** The mail that `caller` brings about by posting an address to `path`. */
  async mailFrom(caller, path, fields) {
    await succeeded(caller.post(path, fields));
    return this.monban.inbox.next(fields.email);
  }

  /** What a path's parameter names, by the segment before it. `own` is the scene's user. */
  records = {
    users: async (own) => (await own()).userId,
    members: async (own) => (await this.monban.member((await own()).tenantId)).userId,
    tenants: async (own) => (await own()).tenantId,
    sessions: async (own) => (await own()).sessionId,
    invitations: async (own) => {
      const path = `tenants/${(await own()).tenantId}/invitations`;
      return (await this.create(path, { email: newEmail() })).id;
    },
    licenses: async (own) => {
      const subject = { subjectType: 'USER', subjectId: (await own()).userId };
      return (await this.create('licenses', { ...subject, applicationId: 'a', tier: 'basic' })).id;
    },
    clients: async () => (await this.create('clients', { redirect_uris: [CALLBACK] })).client_id,
    apis: async () => (await this.create('apis', { identifier: newName() })).id,
    federation: () => 'acme',
    identities: () => 'acme',
  };

  /** A request that works: the document's required fields, and whatever `arrange` adds. */
  async sceneFor({ path, properties, required, isGuarded }, arrange?) {
    let user;
    const own = () => (user ??= this.user());
    const { caller, params = {}, fields, ...rest } = (await arrange?.(this, own)) ?? {};
    for (const [, kind, name] of path.matchAll(/(\w+)\/\{(\w+)\}/g)) {
      params[name] ??= (await this.records[kind]?.(own)) ?? randomUUID();
    }
    const known = {
      ...KNOWN,
      uri: `${this.provider.issuer.url}/page`,
      tenantId: (await user)?.auth.currentTenant?.tenantId,
    };
    const needed = Object.fromEntries(required.map((name) => [name, properties[name]]));
    const usual = () => (isGuarded ? own() : this.monban.client());
    return {
      caller: caller ?? (path.startsWith('/admin') ? this.root : await usual()),
      fields: { ...mapValues(needed, (schema, name) => sampleOf(schema, name, known)), ...fields },
      params,
      known,
      ...rest,
    };
  }
}

/** Valid values of optional fields, where the schema does not say what they look like. */
const KNOWN = {
  locale: 'ja',
  timezone: 'Asia/Tokyo',
  phoneNumber: '+81312345678',
  audience: API,
  resource: API,
  audiences: [API],
  max_age: '600',
  outcome: 'failure',
  format: 'csv',
  interval: 'day',
  subjectType: 'USER',
  returnTo: '/ui/account',
  grant_types: ['authorization_code'],
  response_types: ['code'],
  post_logout_redirect_uris: [CALLBACK],
  custom_claims: { [`${API}/claim`]: { value: 'text' } },
  jwks: { keys: [keyPair()[0]] },
};

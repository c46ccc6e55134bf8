import { randomUUID } from 'node:crypto';
import { OAuth2Server } from 'oauth2-mock-server';
import { sign } from '../../src/jose/index.js';
import { Monban, succeeded } from '../support/index.js';

export const DIRECTORY = '11111111-2222-4333-8444-555555555555';
export const now = () => Math.floor(Date.now() / 1000);

const cognito = (host) => ({
  provider: 'cognito',
  common: (sub) => ({ iss: `https://${host}.eu-west-1.amazonaws.com/eu-west-1_Pool`, sub }),
  id: { token_use: 'id', aud: 'app' },
  access: { token_use: 'access', client_id: 'app', scope: 'openid' },
  elsewhere: { aud: 'other', client_id: 'other' },
});

const entra = (ver, issuerOf, access) => ({
  provider: 'entra',
  common: (oid, tid = DIRECTORY) => ({ iss: issuerOf(tid), ver, tid, oid, sub: randomUUID() }),
  id: { aud: 'app' },
  access: { ...access, scp: 'user_impersonation' },
  elsewhere: { aud: 'api://other' },
});

/** What each service puts in its tokens. */
export const DIALECTS = {
  Cognito: cognito('cognito-idp'),
  'Cognito with the newer issuer': cognito('issuer-cognito-idp'),
  'Entra version 1': entra('1.0', (tid) => `https://sts.windows.net/${tid}/`, {
    aud: 'api://app',
    appid: 'spa',
  }),
  'Entra version 2': entra('2.0', (tid) => `https://login.microsoftonline.com/${tid}/v2.0`, {
    aud: 'app',
    azp: 'spa',
  }),
  'another provider': {
    provider: 'acme',
    common: (sub) => ({ sub }),
    id: { aud: 'app' },
    access: { aud: 'app', scope: 'openid' },
    elsewhere: { aud: 'other' },
  },
};

/** One loopback issuer that plays all three services, and a Monban that trusts it. */
export class StandIns {
  issuer = new OAuth2Server();
  monban = new Monban();
  key;
  tenantId;

  /** @param mapping settings for each provider. The tenant `acme` exists. */
  async start(settings = {}, mapping = { tenant: 'acme' }) {
    await this.rollKey();
    await this.issuer.start(0, '127.0.0.1');
    const issuer = (this.issuer.issuer.url = `http://127.0.0.1:${this.issuer.address().port}`);
    const shared = { clientId: 'app', ...mapping };
    const jwksUri = `${issuer}/jwks`;
    await this.monban.start({
      'plans.free.limits.maxUsers': 1000,
      'federation.providers': [
        {
          ...shared,
          name: 'cognito',
          type: 'cognito',
          region: 'eu-west-1',
          userPoolId: 'eu-west-1_Pool',
          jwksUri,
        },
        {
          ...shared,
          name: 'entra',
          type: 'entra',
          tenantId: 'organizations',
          allowedTenants: [DIRECTORY],
          jwksUri,
        },
        {
          ...shared,
          name: 'acme',
          type: 'oidc',
          issuer,
          label: 'Acme SSO',
          clientSecret: 'a secret',
        },
      ],
      ...settings,
    });
    this.tenantId = await this.addTenant('acme');
    return this;
  }

  async addTenant(slug) {
    const admin = await this.monban.admin();
    return (await succeeded(admin.post('/admin/tenants', { tenantName: slug, slug }))).tenantId;
  }

  async rollKey() {
    this.key = await this.issuer.issuer.keys.generate('RS256');
  }

  async stop() {
    await this.monban.stop();
    if (this.issuer.listening) await this.issuer.stop();
  }

  /** Someone with an account at a provider. */
  person(dialect = DIALECTS['another provider'], own = {}) {
    const subject = randomUUID();
    const token = (kind, claims = {}) => {
      const stock = {
        iss: this.issuer.issuer.url,
        iat: now() - 1,
        exp: now() + 600,
        jti: randomUUID(),
      };
      return sign(
        { ...stock, ...dialect.common(subject), ...dialect[kind], ...own, ...claims },
        this.key,
      );
    };
    const exchange = (idToken, more = {}, client = this.monban.client()) =>
      client.post(`/auth/federation/${dialect.provider}/token`, { idToken, ...more });
    return {
      subject,
      token,
      exchange,
      bearer: async (claims?, kind = 'access') =>
        this.monban.client({ authorization: `Bearer ${await token(kind, claims)}` }),
      signIn: async (claims?) => {
        const client = this.monban.client();
        await succeeded(exchange(await token('id', claims), {}, client));
        return client;
      },
    };
  }

  /** Who signs in at the issuer's own pages from now on. */
  signsInAs(claims) {
    this.issuer.service.removeAllListeners('beforeTokenSigning');
    this.issuer.service.on('beforeTokenSigning', ({ payload }) => Object.assign(payload, claims));
  }
}

export function useStandIns(settings?, mapping?) {
  const standIns = new StandIns();
  beforeAll(() => standIns.start(settings, mapping));
  afterAll(() => standIns.stop());
  return standIns;
}

/** Returns a function that starts stand-ins for one test. */
export function useOwnStandIns() {
  const started = [];
  afterEach(() => Promise.all(started.splice(0).map((each) => each.stop())));
  return (settings?, mapping?) =>
    started[started.push(new StandIns()) - 1].start(settings, mapping);
}

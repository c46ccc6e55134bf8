import { Injectable } from '@nestjs/common';
import type { Client, Configuration } from 'oidc-provider';
import { MonbanConfig } from '../../config/index.js';
import { Keyring } from '../../keys/index.js';
import { AuthorizationSettings } from '../authorization/authorization-settings.js';
import { CAPABILITIES } from '../capabilities.js';
import { INTERACTION_COOKIE, PATHS } from '../paths.js';
import { accessSecondsOf } from '../tokens/lifetimes.js';
import { CLAIMS_BY_SCOPE } from '../tokens/standard-claims.js';
import { TokenGrants } from '../tokens/token-grants.js';
import { callOf, type EngineContext } from './call.js';
import { Engine, type Library } from './engine.js';
import { Overrides } from './overrides.js';
import { Storage } from './storage.js';

/** RFC 6749, section 4.1.2, allows ten minutes. A client needs a second or two. */
const CODE_SECONDS = 60;
/** Time to sign up, or to reset a password by mail, in the middle of a request. */
const INTERACTION_SECONDS = 3600;

/** A page may call from the origins that its app is sent back to, but never with a secret. */
const mayCallFrom = ({ oidc }: EngineContext, origin: string, client: Client) =>
  origin !== 'null' &&
  (oidc.route === 'userinfo' || client.clientAuthMethod === 'none') &&
  (client.redirectUris ?? []).some((uri) => URL.parse(uri)?.origin === origin);

/** Only system admins register addresses, and their apps are often on a private network. */
const fetchAnywhere: Configuration['fetch'] = (url, options) =>
  fetch(url, { ...options, dispatcher: undefined });

/** Monban renders its own pages from what the engine has left in the context. */
const noPage = () => undefined;

/** Puts the engine together from Monban's parts. */
@Injectable()
export class EngineSetup {
  constructor(
    private readonly config: MonbanConfig,
    private readonly keyring: Keyring,
    private readonly storage: Storage,
    private readonly authorization: AuthorizationSettings,
    private readonly grants: TokenGrants,
    overrides: Overrides,
    engine: Engine,
  ) {
    engine.assembleWith((library) => {
      const ctx = () => library.Provider.ctx as EngineContext;
      const provider = new library.Provider(config.issuer, this.configuration(library, ctx));
      overrides.applyTo(provider, ctx);
      return provider;
    });
  }

  private configuration(library: Library, ctx: () => EngineContext): Configuration {
    const accessSeconds = accessSecondsOf(this.config);
    return {
      ...CAPABILITIES,
      ...this.authorization.for(library),
      features: this.features(),
      adapter: this.storage.adapters(ctx),
      jwks: { keys: this.keyring.privateKeys() },
      routes: PATHS,
      scopes: ['openid', 'offline_access'],
      claims: CLAIMS_BY_SCOPE,
      cookies: { names: { interaction: INTERACTION_COOKIE, resume: 'monban_resume' } },
      ttl: {
        AccessToken: accessSeconds,
        ClientCredentials: accessSeconds,
        IdToken: accessSeconds,
        AuthorizationCode: CODE_SECONDS,
        Interaction: INTERACTION_SECONDS,
      },
      findAccount: (ctx, userId) => this.grants.accountOf(userId, ctx),
      issueRefreshToken: (_ctx, client, { scopes }) =>
        client.grantTypeAllowed('refresh_token') && scopes.has('offline_access'),
      rotateRefreshToken: true,
      expiresWithSession: () => false,
      clientBasedCORS: mayCallFrom,
      fetch: fetchAnywhere,
      renderError: (ctx, refusal) => void (ctx.body = refusal),
    };
  }

  private features(): Configuration['features'] {
    return {
      ...CAPABILITIES.features,
      rpInitiatedLogout: { enabled: true, logoutSource: noPage, postLogoutSuccessSource: noPage },
      introspection: {
        enabled: true,
        allowedPolicy: (_ctx, caller, token) => this.grants.mayIntrospect(caller, token),
      },
      revocation: {
        enabled: true,
        allowedPolicy: (_ctx, caller, token) => token.clientId === caller.clientId,
      },
      requestObjects: {
        enabled: true,
        assertJwtClaimsAndHeader: (ctx, { scope }) => {
          callOf(ctx).enclosed = { scope: typeof scope === 'string' ? scope : undefined };
        },
      },
    };
  }
}

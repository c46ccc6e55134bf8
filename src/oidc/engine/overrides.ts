import { Injectable } from '@nestjs/common';
import type Provider from 'oidc-provider';
import type { AccessToken, ClientCredentials, RefreshToken } from 'oidc-provider';
import { authTimeOf, SingleSignOn } from '../../auth/index.js';
import { AccessTokens } from '../tokens/access-tokens.js';
import { RefreshTokens } from '../tokens/refresh-tokens.js';
import { callOf, type EngineContext } from './call.js';
import { Records } from './records.js';

/**
 * What the engine has no setting for. Each provider has model classes of its own, so these reach no
 * other provider in the process.
 */
@Injectable()
export class Overrides {
  constructor(
    private readonly singleSignOn: SingleSignOn,
    private readonly records: Records,
    private readonly accessTokens: AccessTokens,
    private readonly refreshTokens: RefreshTokens,
  ) {}

  applyTo(provider: Provider, ctx: () => EngineContext): void {
    this.useMonbanSessions(provider);
    this.useMonbanTokens(provider, ctx);
    leaveScopesToMonban(provider);
    // The engine would look first and insert second, which two racing callers both get through.
    provider.ReplayDetection.unique = (issuer, jti, exp = 0) =>
      this.records.isFirstUse(issuer, jti, exp - Date.now() / 1000);
  }

  /** The engine keeps no login session: at every request it is shown the browser's Monban session. */
  private useMonbanSessions({ Session, Client }: Provider): void {
    const get = async (ctx: EngineContext) => {
      const call = callOf(ctx);
      const browser = (call.browser = await this.singleSignOn.principalOf(call.exchange));
      // One `uid` lets any sign-in finish a request; `destroyed` stops it being saved or sent.
      const session = Object.assign(new Session(), { uid: 'monban', destroyed: true });
      if (browser) {
        const { amr } = browser.session;
        session.loginAccount({ accountId: browser.user.userId, loginTs: authTimeOf(browser), amr });
      }
      return session;
    };
    Object.assign(Session, { get });
    Client.prototype.includeSid = () => true;
  }

  /** The engine decides whether a token is due, and Monban makes it. */
  private useMonbanTokens(provider: Provider, ctx: () => EngineContext): void {
    const { accessTokens, refreshTokens } = this;
    for (const { prototype } of [provider.AccessToken, provider.ClientCredentials]) {
      prototype.save = function (this: AccessToken | ClientCredentials) {
        return accessTokens.issue(this, ctx());
      };
    }
    provider.RefreshToken.prototype.save = function (this: RefreshToken) {
      return refreshTokens.issue(this, ctx());
    };
  }
}

/** The engine knows one fixed list of scopes and claims. Monban's depend on the client and the API. */
function leaveScopesToMonban({ OIDCContext, Claims }: Provider): void {
  Object.defineProperty(OIDCContext.prototype, 'requestParamOIDCScopes', {
    get(this: EngineContext['oidc']) {
      return this.requestParamScopes;
    },
  });
  Object.assign(Claims.prototype, {
    result(this: { available: object }) {
      return Promise.resolve({ ...this.available });
    },
  });
}

import { Injectable } from '@nestjs/common';
import type { Account, AdapterPayload, Client } from 'oidc-provider';
import { AuthAuditLogger } from '../../audit/index.js';
import { owesSecondFactor } from '../../context/index.js';
import { Database, sql } from '../../database/index.js';
import { scopesIn, Terms, userScopes } from '../authorization/terms.js';
import { type Call, callOf, type EngineContext } from '../engine/call.js';
import { single } from '../engine/params.js';
import { grantEvent } from '../grants/grant-event.js';
import { Grants, type GrantStanding } from '../grants/grants.js';
import { invalidGrant, noScope, OAuthError } from '../oauth.error.js';
import { Claims } from './claims.js';

type Cause = 'revoked' | 'code_reused' | 'refresh_reused';

/** The `audience` of a request to the token endpoint, in the form that `Terms` reads. */
export const namedAudience = ({ params }: Call) => ({
  audience: single(params, 'audience'),
  resource: single(params, 'resource'),
});

/** The grant and the user behind a code or a token, as the engine asks for them. */
@Injectable()
export class TokenGrants {
  constructor(
    private readonly db: Database,
    private readonly grants: Grants,
    private readonly terms: Terms,
    private readonly claims: Claims,
    private readonly audit: AuthAuditLogger,
  ) {}

  async find(id: string, ctx: EngineContext): Promise<AdapterPayload | undefined> {
    const call = callOf(ctx);
    const standing = (call.standing ??= await this.grants.standingOf(id));
    if (standing?.grant.id !== id) return undefined;
    const { userId: accountId, clientId } = standing.grant;
    const isForTokens = ctx.oidc.route === 'token';
    const scopes = isForTokens ? await this.scopesDue(standing, call) : standing.grant.scopes;
    return { jti: id, accountId, clientId, openid: { scope: scopes.join(' ') } };
  }

  accountOf(accountId: string, ctx: EngineContext): Account {
    const claims = async (use: string, scope: string) => {
      const call = callOf(ctx);
      const { standing } = call;
      if (!standing) throw new Error('Claims need a grant');
      const { client } = await this.terms.partiesOf(standing.grant.clientId, null, call);
      const subject = { client, standing, scopes: scopesIn(scope) };
      if (use === 'userinfo')
        return { ...(await this.claims.ofUser(use, subject)), sub: accountId };
      // The engine turns the access token into its hash.
      const own = { sub: accountId, token_use: 'id', at_hash: ctx.oidc.accessToken?.jti };
      return { ...(await this.claims.ofUser('id', subject)), ...own };
    };
    return { accountId, claims };
  }

  /** A client sees its own tokens, and one with credentials also those for its APIs. */
  async mayIntrospect(
    caller: Client,
    token: { clientId?: string; aud?: unknown },
  ): Promise<boolean> {
    if (token.clientId === caller.clientId) return true;
    if (caller.clientAuthMethod === 'none') return false;
    const { client } = await this.terms.partiesOf(caller.clientId, null);
    return client.audiences.some((audience) => [token.aud].flat().includes(audience));
  }

  /** The engine asks for this when a client revokes its refresh token, or a code comes twice. */
  revoke(id: string, ctx: EngineContext): Promise<void> {
    return this.end(id, ctx.oidc.route === 'revocation' ? 'revoked' : 'code_reused', callOf(ctx));
  }

  end(id: string, cause: Cause, { exchange }: Call): Promise<void> {
    const event =
      cause === 'refresh_reused'
        ? ({ type: cause, outcome: 'failure' } as const)
        : { type: 'oidc_revoked', reason: cause };
    return this.db.transaction(async (tx) => {
      const [ended] = await this.grants.end(tx, sql`g.id = ${id}`);
      if (ended) await this.audit.record({ ...grantEvent(ended), ...event }, exchange, tx);
    });
  }

  /** What new tokens get: what was granted, as far as the client may still have it. */
  private async scopesDue({ grant, principal }: GrantStanding, call: Call): Promise<string[]> {
    if (!grant.isSessionLive && !grant.refreshSalt) throw invalidGrant('session_ended');
    if (owesSecondFactor(principal)) throw invalidGrant('mfa_required');
    const named = namedAudience(call);
    if ((named.audience ?? named.resource) && this.terms.audienceIn(named) !== grant.audience) {
      throw new OAuthError('invalid_target', 'the grant is for another audience');
    }
    const parties = await this.terms.partiesOf(grant.clientId, grant.audience, call);
    const due = userScopes(parties, grant.scopes);
    if (grant.refreshSalt && !due.includes('offline_access')) throw invalidGrant('scope_withdrawn');
    const asked = scopesIn(single(call.params, 'scope'));
    if (grant.refreshSalt && asked.length > 0 && !asked.some((s) => due.includes(s)))
      throw noScope();
    return due;
  }
}

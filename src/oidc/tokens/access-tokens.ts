import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { JwtService } from '@nestjs/jwt';
import type { AccessToken, AdapterPayload, ClientCredentials } from 'oidc-provider';
import { AuthAuditLogger } from '../../audit/index.js';
import { ACCESS_TOKEN_TYPE } from '../../auth/index.js';
import { Database } from '../../database/index.js';
import { Keyring, randomToken } from '../../keys/index.js';
import { SessionsService } from '../../sessions/index.js';
import { clientScopes, type Parties, scopesIn, Terms } from '../authorization/terms.js';
import { callOf, type EngineContext } from '../engine/call.js';
import { Records } from '../engine/records.js';
import { grantEvent } from '../grants/grant-event.js';
import { noScope } from '../oauth.error.js';
import { Claims, type Subject } from './claims.js';
import { namedAudience } from './token-grants.js';

export type AccessKind = 'AccessToken' | 'ClientCredentials';

export interface StoredAccess extends AdapterPayload {
  audience?: string;
  /** The key that signed it, if it is a JWT. */
  kid?: string;
  jwtId?: string;
  tenantId?: string;
  /** Whether it was issued in its grant's session, and ends with that. */
  isInSession?: boolean;
  /** The rotation that issued it. */
  refreshCounter?: number;
}

/** Issues clients' access tokens. A JWT is stored like an opaque one, so every endpoint takes either. */
@Injectable()
export class AccessTokens {
  constructor(
    private readonly db: Database,
    private readonly records: Records,
    private readonly terms: Terms,
    private readonly claims: Claims,
    private readonly sessions: SessionsService,
    private readonly keyring: Keyring,
    private readonly jwt: JwtService,
    private readonly audit: AuthAuditLogger,
  ) {}

  /** Resolves to the token's value. */
  async issue(token: AccessToken | ClientCredentials, ctx: EngineContext): Promise<string> {
    const call = callOf(ctx);
    const { standing, exchange } = call;
    const { kind, clientId = '', jkt, expiration } = token;
    const audience = standing
      ? standing.grant.audience
      : this.terms.audienceIn(namedAudience(call));
    const parties = await this.terms.partiesOf(clientId, audience, call);
    const asked = scopesIn(token.scope);
    const scopes = standing ? asked : clientScopes(parties, asked);
    if (parties.api && asked.length > 0 && scopes.length === 0) throw noScope();

    const iat = Math.floor(Date.now() / 1000);
    const life = { iat, exp: iat + expiration };
    const { value, kid, jwtId } = await this.mint({ ...parties, scopes, standing }, life, jkt);
    if (jwtId && standing && life.exp > (standing.grant.sessionEndsAt ?? Infinity))
      await this.sessions.noteOutlived(standing.grant.sessionId, life.exp);
    Object.assign(token, { jti: value, scope: scopes.join(' ') });

    const stored: StoredAccess = {
      ...{ kind, clientId, jkt, kid, jwtId, ...life },
      scope: token.scope,
      audience: audience ?? undefined,
      accountId: standing?.grant.userId,
      grantId: standing?.grant.id,
      tenantId: standing?.principal.tenant?.tenantId,
      isInSession: standing?.grant.isSessionLive,
      refreshCounter: standing?.grant.refreshCounter,
    };
    await this.db.transaction(async (tx) => {
      await this.records.put(kind, value, stored, expiration, tx);
      const grantType = call.params.get('grant_type');
      // A refresh is recorded with its rotation.
      if (grantType === 'refresh_token') return;
      const event = standing && grantEvent(standing.grant);
      const details = { ...event?.details, clientId, grantType, audience };
      await this.audit.record({ ...event, type: 'oidc_token', details }, exchange, tx);
    });
    return value;
  }

  private async mint(subject: Subject & Parties, life: object, jkt?: string) {
    const { client, api } = subject;
    if (!api || !client.oidc_conformant) return { value: randomToken(), kid: undefined };
    const claims = { ...(await this.claims.ofAccess(subject, api)), ...life, cnf: jkt && { jkt } };
    const { kid, algorithm, key } = this.keyring.signer(api.signingAlg);
    const header = { alg: algorithm, typ: ACCESS_TOKEN_TYPE, kid };
    const jwtid = randomUUID();
    const value = this.jwt.sign(claims, { privateKey: key, algorithm, header, jwtid });
    return { value, kid, jwtId: jwtid };
  }
}

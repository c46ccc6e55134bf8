import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { JwtService } from '@nestjs/jwt';
import { MonbanConfig } from '../../config/index.js';
import { owesSecondFactor } from '../../context/index.js';
import type { RequestSource } from '../../http/index.js';
import { Keyring } from '../../keys/index.js';
import { SessionsService, type SessionState } from '../../sessions/index.js';
import type { Grant } from '../auth-method.js';
import { OWN_CLIENT_ID } from '../scopes.js';
import { ACCESS_TOKEN_TYPE, type AccessClaims, authTimeOf, CLAIM_GROUPS } from './access-claims.js';

type Terms = Pick<AccessClaims, 'scope' | 'refresh_counter'> & { notAfter?: number };

const nowInSeconds = () => Math.floor(Date.now() / 1000);

@Injectable()
export class AccessTokens {
  constructor(
    private readonly config: MonbanConfig,
    private readonly keyring: Keyring,
    private readonly jwt: JwtService,
    private readonly sessions: SessionsService,
  ) {}

  /** Signs in this thread: the thread pool may be busy with password hashes for seconds. */
  async issue(state: SessionState, terms: Terms, source: RequestSource): Promise<Grant['access']> {
    const { principal } = state;
    const { accessTtl, maxAge, audience, claims: groups } = this.config.auth.jwt;
    if (this.keyring.isBehind(state.keysStamp)) await this.keyring.reload();

    const iat = nowInSeconds();
    const exp = Math.min(iat + accessTtl, iat + maxAge, terms.notAfter ?? Infinity);
    if (exp * 1000 > Date.parse(principal.session.idleExpiresAt))
      await this.sessions.noteOutlived(principal.session.id, exp);
    const claims: AccessClaims = {
      iss: this.config.issuer,
      sub: principal.user.userId,
      aud: audience,
      exp,
      iat,
      jti: randomUUID(),
      scope: terms.scope,
      client_id: OWN_CLIENT_ID,
      azp: OWN_CLIENT_ID,
      auth_time: authTimeOf(principal),
      amr: principal.session.amr,
      session_id: principal.session.id,
      refresh_counter: terms.refresh_counter,
      roles: principal.roles,
      tenantId: principal.tenant?.tenantId ?? null,
      systemUserId: principal.user.systemUserId,
      token_use: 'access',
    };
    // Refreshing still succeeds, and a service that checks tokens offline never meets the guard.
    if (owesSecondFactor(principal)) Object.assign(claims, { mfa_required: true, roles: [] });
    const subject = { ...principal, roles: claims.roles };
    for (const group of groups) Object.assign(claims, CLAIM_GROUPS[group](subject, source));

    const { kid, algorithm, key } = this.keyring.signer();
    const header = { alg: algorithm, typ: ACCESS_TOKEN_TYPE, kid };
    const accessToken = this.jwt.sign(claims, { privateKey: key, algorithm, header });
    return { accessToken, expiresIn: Math.max(0, exp - iat) };
  }

  isTooOld({ exp, iat }: Pick<AccessClaims, 'exp' | 'iat'>): boolean {
    return nowInSeconds() >= Math.min(exp, iat + this.config.auth.jwt.maxAge);
  }
}

import { Injectable } from '@nestjs/common';
import type { Principal } from '../../context/index.js';
import { DatabaseUnavailableError, type Transaction } from '../../database/index.js';
import { type Exchange, MonbanError } from '../../http/index.js';
import { Keyring } from '../../keys/index.js';
import {
  assertLive,
  SessionActivity,
  SessionLookup,
  type SessionState,
} from '../../sessions/index.js';
import type { AuthMethod, Grant, PendingGrant, Resumption } from '../auth-method.js';
import { Cookies } from '../cookies.js';
import { runStrategy } from '../run-strategy.js';
import { AccessTokens } from './access-tokens.js';
import { JwtStrategy, type SignedAccess } from './jwt.strategy.js';
import { OutsideBearers } from './outside-bearers.js';
import { RefreshRotation } from './refresh-rotation.js';
import { type RefreshToken, RefreshTokens } from './refresh-tokens.js';

/** An outage while looking for the key says nothing against the token. */
const asRefusal = (reason: Error) =>
  reason instanceof DatabaseUnavailableError ? reason : new MonbanError('token_invalid');

/** `auth.method=jwt`: a short-lived bearer token, and a refresh token that rotates. */
@Injectable()
export class JwtMethod implements AuthMethod {
  readonly cookie = 'refresh';

  constructor(
    private readonly strategy: JwtStrategy,
    private readonly outside: OutsideBearers,
    private readonly accessTokens: AccessTokens,
    private readonly refreshTokens: RefreshTokens,
    private readonly rotation: RefreshRotation,
    private readonly keyring: Keyring,
    private readonly lookup: SessionLookup,
    private readonly activity: SessionActivity,
    private readonly cookies: Cookies,
  ) {}

  async authenticate(exchange: Exchange): Promise<Principal> {
    const known = this.strategy.recall(exchange.header('authorization'));
    const outsider = known ? undefined : this.outside.authenticate(exchange);
    if (outsider) return outsider;

    const token = known ?? (await this.bearerOf(exchange));
    if (this.accessTokens.isTooOld(token)) throw new MonbanError('token_expired');

    const state = await this.lookup.findAgain({
      sessionId: token.session_id,
      tenantId: token.tenantId,
    });
    assertLive(state);
    const { principal } = state;
    if (principal.user.userId !== token.sub) throw new MonbanError('token_invalid');

    if (this.keyring.isBehind(state.keysStamp)) await this.keyring.reload();
    const needsRefresh =
      !this.keyring.isInForce(token.kid) ||
      token.tenantId !== (principal.tenant?.tenantId ?? null) ||
      token.refresh_counter < state.reissuedCounter;
    if (needsRefresh) throw new MonbanError('token_expired');

    this.activity.note(state, token.refresh_counter);
    principal.scope = token.scope;
    return principal;
  }

  async begin(tx: Transaction, state: SessionState, exchange: Exchange): Promise<PendingGrant> {
    const refreshToken = await this.rotation.first(tx, state, exchange);
    return () => this.grantOf(state, refreshToken, state.principal.scope, exchange);
  }

  async resume(exchange: Exchange, inBody?: string): Promise<Resumption | undefined> {
    const token = this.refreshTokens.read(inBody ?? this.cookies.get(exchange, 'refresh') ?? '');
    const state = token && (await this.lookup.find({ sessionId: token.claims.session_id }));
    if (!state) return undefined;
    return {
      state,
      viaCookie: inBody === undefined,
      renew: async (settled, scope) => {
        const attempt = { token, principal: settled.principal, source: exchange };
        const successor = await this.rotation.successorOf(attempt);
        return this.grantOf(this.activity.renewed(settled), successor, scope, exchange);
      },
    };
  }

  /** An access token buys no more than it had: no wider scope, no later expiry, no refresh token. */
  async follow(state: SessionState, exchange: Exchange): Promise<Grant> {
    const { scope, refresh_counter, exp } = await this.bearerOf(exchange);
    const terms = { scope, refresh_counter, notAfter: exp };
    return { state, access: await this.accessTokens.issue(state, terms, exchange) };
  }

  async sessionOfBearer(exchange: Exchange): Promise<SessionState | undefined> {
    try {
      return await this.lookup.find({ sessionId: (await this.bearerOf(exchange)).session_id });
    } catch (error) {
      if (error instanceof MonbanError) return undefined;
      throw error;
    }
  }

  private async bearerOf(exchange: Exchange): Promise<SignedAccess> {
    const token = await runStrategy<SignedAccess>(this.strategy, exchange, asRefusal);
    if (!token) throw new MonbanError('unauthenticated');
    return token;
  }

  private async grantOf(
    state: SessionState,
    { token, claims }: RefreshToken,
    scope: string,
    exchange: Exchange,
  ): Promise<Grant> {
    const terms = { scope, refresh_counter: claims.refresh_counter };
    return {
      state,
      access: await this.accessTokens.issue(state, terms, exchange),
      longLived: { value: token, seconds: claims.exp - state.now },
    };
  }
}

import { Injectable } from '@nestjs/common';
import { MonbanConfig } from '../config/index.js';
import type { Exchange } from '../http/index.js';
import { AuthMethod, type Grant } from './auth-method.js';
import { type Auth, meOf } from './auth.dto.js';
import { Cookies } from './cookies.js';
import { Csrf } from './csrf.js';
import { SingleSignOn } from './single-sign-on.js';

/** Turns a grant into cookies and the Auth answer. */
@Injectable()
export class GrantDelivery {
  constructor(
    private readonly config: MonbanConfig,
    private readonly method: AuthMethod,
    private readonly cookies: Cookies,
    private readonly csrf: Csrf,
    private readonly singleSignOn: SingleSignOn,
  ) {}

  deliver(
    { state, longLived, access }: Grant,
    exchange: Exchange,
    { viaCookie = false, isSignIn = false } = {},
  ): Auth {
    if (longLived)
      this.cookies.set(exchange, this.method.cookie, longLived.value, longLived.seconds);
    if (isSignIn || viaCookie) this.singleSignOn.begin(state, exchange);
    const refreshToken = this.mayReadRefreshToken(exchange, viaCookie)
      ? longLived?.value
      : undefined;
    const idleLeft = Date.parse(state.principal.session.idleExpiresAt) / 1000 - state.now;
    return {
      ...meOf(state.principal),
      csrfToken: this.csrf.issue(exchange, state),
      tokens: access ? { ...access, refreshToken } : null,
      sessionEndsIn: Math.round(Math.min(idleLeft, longLived?.seconds ?? Infinity)),
    };
  }

  /** Browsers send `Origin` with every POST, so under `auto` no page script sees the token. */
  private mayReadRefreshToken(exchange: Exchange, viaCookie: boolean): boolean {
    const { inBody } = this.config.auth.refresh;
    if (inBody !== 'auto') return inBody === 'always';
    return !viaCookie && exchange.header('origin') === undefined;
  }
}

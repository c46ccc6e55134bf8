import { Injectable } from '@nestjs/common';
import type { Exchange } from '../http/index.js';
import { SignOutService } from '../sessions/index.js';
import { AuthMethod, type Resumption } from './auth-method.js';
import type { LogoutRequest } from './auth.dto.js';
import { Cookies } from './cookies.js';
import { Csrf } from './csrf.js';

@Injectable()
export class LogoutService {
  constructor(
    private readonly method: AuthMethod,
    private readonly signOut: SignOutService,
    private readonly cookies: Cookies,
    private readonly csrf: Csrf,
  ) {}

  async logout({ refreshToken }: LogoutRequest, exchange: Exchange): Promise<void> {
    const named = await this.sessionNamedBy(exchange, refreshToken ?? undefined);
    if (named && !named.state.endReason) {
      const { principal } = named.state;
      if (named.viaCookie) this.csrf.check(exchange, principal.session.id);
      await this.signOut.endOwn(principal, principal.session.id, exchange);
    }

    // A form on another site arrives with no credential, and must not be able to clear any.
    if (named ?? this.cookies.get(exchange, this.method.cookie)) {
      this.cookies.clear(exchange, this.method.cookie);
      this.cookies.clear(exchange, 'csrf');
    }
  }

  /** The most deliberate credential counts: the body's, then the header's, then the cookie. */
  private async sessionNamedBy(
    exchange: Exchange,
    refreshToken?: string,
  ): Promise<Pick<Resumption, 'state' | 'viaCookie'> | undefined> {
    const byBody = refreshToken && (await this.method.resume(exchange, refreshToken));
    if (byBody) return byBody;
    const state = await this.method.sessionOfBearer(exchange);
    return state ? { state, viaCookie: false } : this.method.resume(exchange);
  }
}

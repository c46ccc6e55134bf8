import { Injectable } from '@nestjs/common';
import type { Exchange } from '../http/index.js';
import { type SessionState, SignOutService } from '../sessions/index.js';
import { AuthMethod } from './auth-method.js';
import type { LogoutRequest } from './auth.dto.js';
import { Cookies } from './cookies.js';
import { Csrf } from './csrf.js';

const live = (state?: SessionState) => (state?.endReason === null ? state.principal : undefined);

@Injectable()
export class LogoutService {
  constructor(
    private readonly method: AuthMethod,
    private readonly signOut: SignOutService,
    private readonly cookies: Cookies,
    private readonly csrf: Csrf,
  ) {}

  /** Ends the live session named most deliberately: by the body, else the header, else the cookie. */
  async logout({ refreshToken }: LogoutRequest, exchange: Exchange): Promise<void> {
    const byBody = refreshToken
      ? live((await this.method.resume(exchange, refreshToken))?.state)
      : undefined;
    const named = byBody ?? live(await this.method.sessionOfBearer(exchange));
    const byCookie = live((await this.method.resume(exchange))?.state);
    const ending = named ?? byCookie;
    if (ending) {
      if (!named) this.csrf.check(exchange, ending.session.id);
      await this.signOut.endOwn(ending, ending.session.id, exchange);
    }

    // A form on another site arrives with no credential, and must not be able to clear any.
    const hasCredential = ending ?? this.cookies.get(exchange, this.method.cookie);
    const cookieLivesOn = byCookie && byCookie.session.id !== ending?.session.id;
    if (hasCredential && !cookieLivesOn) {
      this.cookies.clear(exchange, this.method.cookie);
      this.cookies.clear(exchange, 'csrf');
      this.cookies.clear(exchange, 'sso');
    }
  }
}

import { Injectable } from '@nestjs/common';
import type { Principal } from '../context/index.js';
import type { Exchange } from '../http/index.js';
import { type SessionState, SignOutService } from '../sessions/index.js';
import { AuthMethod } from './auth-method.js';
import type { LogoutRequest } from './auth.dto.js';
import { Cookies } from './cookies.js';
import { Csrf } from './csrf.js';
import { SingleSignOn } from './single-sign-on.js';

const live = (state?: SessionState) => (state?.endReason === null ? state.principal : undefined);

@Injectable()
export class LogoutService {
  constructor(
    private readonly method: AuthMethod,
    private readonly signOut: SignOutService,
    private readonly cookies: Cookies,
    private readonly csrf: Csrf,
    private readonly singleSignOn: SingleSignOn,
  ) {}

  /** Ends the live session named most deliberately: by the body, else the header, else the cookie. */
  async logout({ refreshToken }: LogoutRequest, exchange: Exchange): Promise<void> {
    const byBody = refreshToken
      ? live((await this.method.resume(exchange, refreshToken))?.state)
      : undefined;
    const named = byBody ?? live(await this.method.sessionOfBearer(exchange));
    const byCookie = live(await this.browserSession(exchange));
    const ending = named ?? byCookie;
    if (ending) {
      if (!named) this.csrf.check(exchange, ending.session.id);
      await this.signOut.endOwn(ending, ending.session.id, exchange);
    }

    // A form on another site arrives with no credential, and must not be able to clear any.
    const hasCredential = ending ?? this.cookies.get(exchange, this.method.cookie);
    const cookieLivesOn = byCookie && byCookie.session.id !== ending?.session.id;
    if (hasCredential && !cookieLivesOn) this.clearCookies(exchange);
  }

  /** For a caller that has made sure in its own way that the browser's user wants this. */
  async leave(principal: Principal, exchange: Exchange): Promise<void> {
    await this.signOut.endOwn(principal, principal.session.id, exchange);
    this.clearCookies(exchange);
  }

  /** The refresh cookie can lapse while signing in to apps keeps the session alive. */
  async browserSession(exchange: Exchange): Promise<SessionState | undefined> {
    return (await this.method.resume(exchange))?.state ?? this.singleSignOn.stateOf(exchange);
  }

  private clearCookies(exchange: Exchange): void {
    for (const kind of [this.method.cookie, 'csrf', 'sso'] as const)
      this.cookies.clear(exchange, kind);
  }
}

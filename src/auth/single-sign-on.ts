import { Injectable } from '@nestjs/common';
import type { Principal } from '../context/index.js';
import type { Exchange } from '../http/index.js';
import { Secrets } from '../keys/index.js';
import { SessionActivity, SessionLookup, type SessionState } from '../sessions/index.js';
import { Cookies } from './cookies.js';
import { secondsLeft } from './csrf.js';

/**
 * The cookie by which `/authorize` knows a browser under either auth method. It names a session,
 * whose row is read at every use, and it opens no other route.
 */
@Injectable()
export class SingleSignOn {
  constructor(
    private readonly secrets: Secrets,
    private readonly cookies: Cookies,
    private readonly lookup: SessionLookup,
    private readonly activity: SessionActivity,
  ) {}

  begin(state: SessionState, exchange: Exchange): void {
    const { id } = state.principal.session;
    const value = `${id}.${this.secrets.mac('single-sign-on', id)}`;
    if (value === this.cookies.get(exchange, 'sso')) return;
    this.cookies.set(exchange, 'sso', value, secondsLeft(state));
  }

  sessionIdOf(exchange: Exchange): string | undefined {
    const [sessionId, mac = ''] = this.cookies.get(exchange, 'sso')?.split('.') ?? [];
    return sessionId && this.secrets.isMacOf('single-sign-on', sessionId, mac)
      ? sessionId
      : undefined;
  }

  /** The session that the cookie names. That may have ended. */
  async stateOf(exchange: Exchange): Promise<SessionState | undefined> {
    const sessionId = this.sessionIdOf(exchange);
    return sessionId ? this.lookup.find({ sessionId }) : undefined;
  }

  /** Signing in to an app counts as using the session. */
  async principalOf(exchange: Exchange): Promise<Principal | undefined> {
    const state = await this.stateOf(exchange);
    if (state?.endReason !== null) return undefined;
    this.activity.note(state);
    return state.principal;
  }
}

import type { Principal } from '../context/index.js';
import type { Transaction } from '../database/index.js';
import type { Exchange } from '../http/index.js';
import type { SessionState } from '../sessions/index.js';

/** What a client is given for a session. */
export interface Grant {
  state: SessionState;
  /** The refresh token or the session cookie's value, and how long it lasts. */
  longLived?: { value: string; seconds: number };
  access?: { accessToken: string; expiresIn: number };
}

export type PendingGrant = () => Grant | Promise<Grant>;

/** A genuine long-lived credential, with the session that it names. That may have ended. */
export interface Resumption {
  state: SessionState;
  viaCookie: boolean;
  /** Extends the session, and audits that. */
  renew(state: SessionState, scope: string): Promise<Grant>;
}

/** All that differs between `auth.method=jwt` and `auth.method=session`. */
export abstract class AuthMethod {
  /** The cookie that holds the long-lived credential. */
  abstract readonly cookie: 'refresh' | 'session';

  /** Who the request's credential says is calling. Throws `unauthenticated` if it has none. */
  abstract authenticate(exchange: Exchange): Promise<Principal>;

  /** Stores the credential of a session that `tx` has opened. Call the result after the commit. */
  abstract begin(tx: Transaction, state: SessionState, exchange: Exchange): Promise<PendingGrant>;

  /** Follows the request's refresh token or session cookie, if it has a genuine one. */
  abstract resume(exchange: Exchange, refreshToken?: string): Promise<Resumption | undefined>;

  /** Carries the request's credential over to the tenant that its session has switched to. */
  abstract follow(state: SessionState, exchange: Exchange): Promise<Grant>;

  /** The session of the request's access token, if it has a genuine one, however old. */
  abstract sessionOfBearer(exchange: Exchange): Promise<SessionState | undefined>;
}

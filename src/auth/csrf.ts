import { Injectable } from '@nestjs/common';
import { type Exchange, MonbanError } from '../http/index.js';
import { Secrets } from '../keys/index.js';
import type { SessionState } from '../sessions/index.js';
import { Cookies } from './cookies.js';

/** How long a session has left at most, in seconds by the database's clock. */
export const secondsLeft = ({ principal, now }: SessionState): number =>
  Date.parse(principal.session.expiresAt) / 1000 - now;

/**
 * A CSRF token is a keyed hash of its session's id. It is checked against the session and not
 * against the cookie that carries it, so planting a cookie gains nothing.
 */
@Injectable()
export class Csrf {
  constructor(
    private readonly secrets: Secrets,
    private readonly cookies: Cookies,
  ) {}

  /** Without a session the token opens nothing, but clients that always fetch one first get one. */
  issue(exchange: Exchange, state?: SessionState): string {
    const token = this.secrets.mac('csrf', state?.principal.session.id ?? 'anonymous');
    this.cookies.set(exchange, 'csrf', token, state && secondsLeft(state));
    return token;
  }

  /** For every request that relies on a cookie. */
  check(exchange: Exchange, sessionId: string): void {
    if (!exchange.changesState) return;
    const isRepeated = ['x-csrf-token', 'x-xsrf-token'].some((header) =>
      this.secrets.isMacOf('csrf', sessionId, exchange.header(header) ?? ''),
    );
    if (!isRepeated) throw new MonbanError('csrf_failed');
  }
}

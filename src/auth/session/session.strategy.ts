import { Injectable } from '@nestjs/common';
import passport from 'passport';
import { Exchange, isUuid, MonbanError, type PlatformRequest } from '../../http/index.js';
import { Cookies } from '../cookies.js';

export interface SessionCookie {
  sessionId: string;
  secret: string;
}

export const formatSessionCookie = ({ sessionId, secret }: SessionCookie): string =>
  `${sessionId}.${secret}`;

export function parseSessionCookie(value = ''): SessionCookie | undefined {
  const [sessionId, secret, ...rest] = value.split('.');
  return isUuid(sessionId) && secret && rest.length === 0 ? { sessionId, secret } : undefined;
}

/** Reads the session cookie. It never writes a session back, so it cannot undo a logout. */
@Injectable()
export class SessionStrategy extends passport.Strategy {
  // Passport adds these to the object that it derives from the strategy for each request.
  declare success: passport.StrategyCreatedStatic['success'];
  declare fail: passport.StrategyCreatedStatic['fail'];
  declare error: passport.StrategyCreatedStatic['error'];

  constructor(private readonly cookies: Cookies) {
    super();
  }

  override authenticate(request: object): void {
    const value = this.cookies.get(Exchange.of(request as PlatformRequest), 'session');
    const cookie = parseSessionCookie(value);
    if (cookie) this.success(cookie);
    else if (value) this.error(new MonbanError('token_invalid'));
    else this.fail(401);
  }
}

import { Injectable } from '@nestjs/common';
import type { SerializeOptions } from 'cookie';
import { MonbanConfig } from '../config/index.js';
import type { Exchange } from '../http/index.js';

export const COOKIE_NAMES = {
  refresh: 'monban_refresh',
  session: 'monban_session',
  sso: 'monban_sso',
  csrf: 'XSRF-TOKEN',
  browser: 'monban_browser',
  guest: 'monban_guest',
} as const;

type Kind = keyof typeof COOKIE_NAMES;

/** Monban's cookies and their attributes. */
@Injectable()
export class Cookies {
  private readonly attributes: Record<Kind, SerializeOptions>;

  constructor(config: MonbanConfig) {
    const { sameSite, domain, path } = config.auth.cookie;
    const secure = config.publicUrl.startsWith('https:') || sameSite === 'none';
    const everywhere = { httpOnly: true, secure, sameSite, domain, path };
    const own = { ...everywhere, path: config.basePath || '/' };
    this.attributes = {
      refresh: { ...everywhere, path: `${config.basePath}/auth` },
      browser: own,
      // It has to arrive with the link from a client's site, and is of no use to any other host.
      sso: { ...own, domain: undefined, sameSite: sameSite === 'strict' ? 'lax' : sameSite },
      session: everywhere,
      guest: everywhere,
      csrf: { ...everywhere, httpOnly: false },
    };
  }

  get(exchange: Exchange, kind: Kind): string | undefined {
    return exchange.cookie(COOKIE_NAMES[kind]);
  }

  /** @param seconds a lifetime, never a date, so that the browser's clock plays no part. */
  set(exchange: Exchange, kind: Kind, value: string, seconds?: number): void {
    const maxAge = seconds && Math.ceil(seconds);
    exchange.setCookie(COOKIE_NAMES[kind], value, { ...this.attributes[kind], maxAge });
  }

  clear(exchange: Exchange, kind: Kind): void {
    this.set(exchange, kind, '', 0);
  }
}

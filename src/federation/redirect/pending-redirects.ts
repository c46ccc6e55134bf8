import { Injectable } from '@nestjs/common';
import { MonbanConfig } from '../../config/index.js';
import type { Exchange } from '../../http/index.js';
import { Secrets } from '../../keys/index.js';
import type { Checks } from './relying-party.js';

export interface Pending extends Checks {
  returnTo?: string;
  /** The session that asked for a link. Without one, this is a sign-in. */
  linkFor?: string;
}

/** Time enough to find a phone for the provider's second factor. */
const LIFE_SECONDS = 900;

const cookieFor = (state: string) => `monban_federation_${state.slice(0, 8)}`;

/**
 * Keeps a redirect's secrets in the browser that began it, encrypted, so that no other can finish it.
 * Each has a cookie of its own, so two tabs do not disturb each other.
 */
@Injectable()
export class PendingRedirects {
  constructor(
    private readonly config: MonbanConfig,
    private readonly secrets: Secrets,
  ) {}

  keep(exchange: Exchange, provider: string, pending: Pending): void {
    const content = JSON.stringify({ ...pending, until: Date.now() + LIFE_SECONDS * 1000 });
    const sealed = this.secrets.seal('federation', `${provider}/${pending.state}`, content);
    this.setCookie(exchange, provider, pending.state, sealed, LIFE_SECONDS);
  }

  take(exchange: Exchange, provider: string, state: string): Pending | undefined {
    const sealed = /^[\w-]{8,}$/.test(state) && exchange.cookie(cookieFor(state));
    if (!sealed) return undefined;
    this.setCookie(exchange, provider, state, '', 0);
    try {
      const content = this.secrets.unseal('federation', `${provider}/${state}`, sealed) ?? '';
      const pending = JSON.parse(content) as Pending & { until: number };
      return Date.now() < pending.until ? pending : undefined;
    } catch {
      return undefined;
    }
  }

  /** Never `strict`: the way back starts on the provider's site. */
  private setCookie(
    exchange: Exchange,
    provider: string,
    state: string,
    value: string,
    maxAge: number,
  ): void {
    const { basePath, publicUrl, auth } = this.config;
    const sameSite = auth.cookie.sameSite === 'none' ? 'none' : 'lax';
    const secure = publicUrl.startsWith('https:') || sameSite === 'none';
    const path = `${basePath}/auth/federation/${provider}/callback`;
    exchange.setCookie(cookieFor(state), value, { httpOnly: true, secure, sameSite, path, maxAge });
  }
}

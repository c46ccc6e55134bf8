import { randomUUID } from 'node:crypto';
import { type ExecutionContext as Call, Injectable } from '@nestjs/common';
import { AuthAuditLogger } from '../../audit/index.js';
import { MonbanConfig } from '../../config/index.js';
import type { RoutePolicy } from '../../context/index.js';
import { Exchange, MonbanError, networkOf } from '../../http/index.js';
import { Secrets } from '../../keys/index.js';
import { Cookies } from '../cookies.js';
import { Counters } from '../limits/counters.js';
import { checkTenantHeader } from './checks.js';

const WINDOW_MS = 60_000;
const COOKIE_SECONDS = 30 * 86_400;

/** `auth.guestMode`: lets a caller who has not signed in try a host app's routes. */
@Injectable()
export class Guests {
  constructor(
    private readonly config: MonbanConfig,
    private readonly cookies: Cookies,
    private readonly counters: Counters,
    private readonly secrets: Secrets,
    private readonly audit: AuthAuditLogger,
  ) {}

  /** Only a caller with no credential at all. One that Monban cannot even read is still a bad one. */
  mayEnter(exchange: Exchange, policy: RoutePolicy, refusal: MonbanError): boolean {
    const isAnonymous =
      refusal.code === 'unauthenticated' && exchange.header('authorization') === undefined;
    return this.config.auth.guestMode && policy.isOpenToGuests && isAnonymous;
  }

  /** Counts and records the visit, and resolves to the guest's id. */
  async admit(call: Call): Promise<string> {
    const exchange = Exchange.in(call);
    checkTenantHeader(null, exchange);
    // The handler and not the path, which may hold anything.
    const handler = `${call.getClass().name}.${call.getHandler().name}`;
    await this.count(exchange, handler);

    const guestId = this.recognise(exchange) ?? this.mark(exchange);
    await this.audit.record({ type: 'guest_access', details: { guestId, handler } }, exchange);
    return guestId;
  }

  /** By address, so dropping the cookie gains nothing. */
  private async count(exchange: Exchange, handler: string): Promise<void> {
    const { enabled, guestRequests: limit } = this.config.rateLimit;
    if (!enabled) return;
    const key = `guest:${this.secrets.mac('counter', networkOf(exchange.ip))}`;
    const count = await this.counters.increment(key, WINDOW_MS, limit, WINDOW_MS);
    if (!count.isBlocked) return;

    // The first refusal alone, so that a flood cannot fill the audit log.
    if (count.totalHits === limit + 1) {
      const refusal = { outcome: 'failure', reason: 'rate_limited', details: { handler } } as const;
      await this.audit.record({ type: 'guest_access', ...refusal }, exchange);
    }
    throw new MonbanError('rate_limited', {
      detail: 'Guests have made too many requests from this address. Sign in, or try again later.',
      retryAfter: count.timeToBlockExpire,
    });
  }

  /** The cookie is signed, so nobody can choose an id, or take one that they saw in a log. */
  private recognise(exchange: Exchange): string | undefined {
    const [guestId = '', mac = ''] = this.cookies.get(exchange, 'guest')?.split('.') ?? [];
    return this.secrets.isMacOf('guest', guestId, mac) ? guestId : undefined;
  }

  private mark(exchange: Exchange): string {
    const guestId = randomUUID();
    const value = `${guestId}.${this.secrets.mac('guest', guestId)}`;
    this.cookies.set(exchange, 'guest', value, COOKIE_SECONDS);
    return guestId;
  }
}

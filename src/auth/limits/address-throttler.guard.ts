import { type ExecutionContext as Call, Inject, Injectable } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { minutes, ThrottlerGuard, type ThrottlerLimitDetail } from '@nestjs/throttler';
import { MonbanConfig } from '../../config/index.js';
import { Exchange, MonbanError, networkOf } from '../../http/index.js';
import { Secrets } from '../../keys/index.js';
import { Counters } from './counters.js';

const WINDOW = minutes(10);

/**
 * Caps how often one client calls a costly public route. It takes its options here and not from
 * `ThrottlerModule`, which is global and may be a host app's.
 */
@Injectable()
export class AddressThrottlerGuard extends ThrottlerGuard {
  // `@Inject` overrides the tokens that the base class declares for its first two parameters.
  constructor(
    @Inject(MonbanConfig) config: MonbanConfig,
    @Inject(Counters) counters: Counters,
    reflector: Reflector,
    secrets: Secrets,
  ) {
    const { enabled, requestsPerAddress } = config.rateLimit;
    super(
      {
        throttlers: [{ name: 'monban', limit: requestsPerAddress, ttl: WINDOW }],
        setHeaders: false,
        skipIf: () => !enabled,
        getTracker: (_request, call) => networkOf(Exchange.in(call).ip),
        generateKey: (call, network) =>
          `requests:${call.getClass().name}.${call.getHandler().name}:${secrets.mac('counter', network)}`,
      },
      counters,
      reflector,
    );
  }

  protected override throwThrottlingException(_call: Call, limit: ThrottlerLimitDetail): never {
    throw new MonbanError('rate_limited', { retryAfter: limit.timeToBlockExpire });
  }
}

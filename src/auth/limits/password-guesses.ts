import { Injectable } from '@nestjs/common';
import { MonbanConfig } from '../../config/index.js';
import type { Transaction } from '../../database/index.js';
import { type Exchange, MonbanError, networkOf } from '../../http/index.js';
import { Secrets } from '../../keys/index.js';
import type { Turn } from '../passwords/hash-queue.js';
import { type Count, Counters } from './counters.js';

interface Limit {
  key: string;
  attempts: number;
  reason: 'account_locked' | 'address_limited';
}

export interface Guesser {
  exchange: Exchange;
  /** A user id, or for an unknown account the name that was typed. Both are counted alike. */
  account: string;
  /** A browser or session that has already proven itself to this account. */
  trustedAs?: string;
}

/** Caps wrong passwords by account and by address. A right one is never counted. */
@Injectable()
export class PasswordGuesses {
  constructor(
    private readonly config: MonbanConfig,
    private readonly counters: Counters,
    private readonly secrets: Secrets,
  ) {}

  /**
   * Runs `isRight` unless a limit has been reached. The limits are read again afterwards, so of any
   * number of parallel guesses those past the limit get 429, right or wrong, and learn nothing.
   */
  async attempt(guesser: Guesser, isRight: (turn: Turn) => Promise<boolean>): Promise<boolean> {
    const limits = this.limitsOf(guesser);
    await this.assertOpen(limits);
    const client = networkOf(guesser.exchange.ip);
    if (!(await isRight({ client, afterWaiting: () => this.assertOpen(limits) }))) {
      await this.countFailure(limits);
      return false;
    }

    const [own] = limits;
    const counts = await this.assertOpen(limits);
    if (counts.some(({ key }) => key === own.key))
      await this.counters.resetBelow(own.key, own.attempts);
    return true;
  }

  /** Clears the account's counters: the common one, and each browser's and session's. */
  unlock(tx: Transaction, userId: string): Promise<void> {
    return this.counters.resetAll(tx, this.prefixOf(userId));
  }

  private prefixOf(account: string): string {
    return `password:${this.secrets.mac('counter', account)}:`;
  }

  private limitsOf({ exchange, account, trustedAs }: Guesser): [Limit, ...Limit[]] {
    const { auth, rateLimit } = this.config;
    const own: Limit = {
      key: this.prefixOf(account) + (trustedAs ?? ''),
      attempts: auth.lockout.attempts,
      reason: 'account_locked',
    };
    if (trustedAs || !rateLimit.enabled) return [own];
    const key = `failures:${this.secrets.mac('counter', networkOf(exchange.ip))}`;
    return [own, { key, attempts: rateLimit.failuresPerAddress, reason: 'address_limited' }];
  }

  private async assertOpen(limits: Limit[]): Promise<Count[]> {
    const counts = await this.counters.peek(limits.map(({ key }) => key));
    for (const { key, attempts, reason } of limits) {
      const reached = counts.find((count) => count.key === key && count.hits >= attempts);
      if (reached)
        throw new MonbanError('rate_limited', { reason, retryAfter: reached.secondsLeft });
    }
    return counts;
  }

  private async countFailure(limits: Limit[]): Promise<void> {
    const period = this.config.auth.lockout.duration * 1000;
    for (const { key, attempts, reason } of limits) {
      const { isBlocked, timeToExpire } = await this.counters.increment(
        key,
        period,
        attempts,
        period,
      );
      if (isBlocked) throw new MonbanError('rate_limited', { reason, retryAfter: timeToExpire });
    }
  }
}

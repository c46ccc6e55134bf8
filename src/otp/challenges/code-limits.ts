import { Injectable } from '@nestjs/common';
import { Counters, type CountingRule } from '../../auth/index.js';
import { MonbanConfig } from '../../config/index.js';
import type { Transaction } from '../../database/index.js';
import { MonbanError } from '../../http/index.js';
import { Secrets } from '../../keys/index.js';
import type { Purpose } from './purposes.js';

const DAY = 86_400;

/** Whose allowance a send or a guess comes out of. */
export interface Allowance {
  holder: string;
  /**
   * Browsers that have signed in to the account share a second daily allowance, which a stranger
   * cannot use up. They do not get one each, because every sign-in can make a new browser.
   */
  isKnownBrowser?: boolean;
}

/** Caps on mailing codes and on guessing them. They never ask whether there is an account. */
@Injectable()
export class CodeLimits {
  constructor(
    private readonly config: MonbanConfig,
    private readonly counters: Counters,
    private readonly secrets: Secrets,
  ) {}

  /** A refusal rolls `tx` back, so asking too early uses nothing up. */
  async countSend(tx: Transaction, purpose: Purpose, allowance: Allowance): Promise<void> {
    await this.countDailySend(tx, purpose, allowance);
    const window = this.config.auth.otp.resendAfter;
    const key = this.keyOf(`cooldown:${purpose}`, { holder: allowance.holder });
    if (window > 0) await this.take(tx, key, { limit: 1, window }, 'cooldown');
  }

  /** Without the cooldown, which would keep a user from correcting a mistyped address. */
  countDailySend(tx: Transaction, purpose: Purpose, allowance: Allowance): Promise<void> {
    const rule = { limit: this.config.auth.otp.dailySends, window: DAY };
    return this.take(tx, this.keyOf(`daily_sends:${purpose}`, allowance), rule, 'daily_sends');
  }

  /** The caller holds a lock on the holder, so that guesses take turns. */
  async assertMayGuess(tx: Transaction, allowance: Allowance): Promise<void> {
    const [count] = await this.counters.peek([this.keyOf('daily_guesses', allowance)], tx);
    if (!count || count.hits < this.config.auth.otp.dailyGuesses) return;
    throw new MonbanError('rate_limited', {
      detail: 'Too many wrong codes. Use the link in the mail instead.',
      reason: 'daily_guesses',
      retryAfter: count.secondsLeft,
    });
  }

  async countWrongGuess(tx: Transaction, allowance: Allowance): Promise<void> {
    const rule = { limit: this.config.auth.otp.dailyGuesses, window: DAY };
    await this.counters.hit(tx, this.keyOf('daily_guesses', allowance), rule);
  }

  reset(tx: Transaction, holder: string): Promise<void> {
    return this.counters.resetAll(tx, this.prefixOf(holder));
  }

  private async take(tx: Transaction, key: string, rule: CountingRule, reason: string) {
    const { hits, secondsLeft } = await this.counters.hit(tx, key, rule);
    if (hits <= rule.limit) return;
    // A transaction that waited its turn still has the time at which it began.
    const retryAfter = Math.min(secondsLeft, rule.window);
    throw new MonbanError('rate_limited', { reason, retryAfter });
  }

  private keyOf(name: string, { holder, isKnownBrowser }: Allowance): string {
    return `${this.prefixOf(holder)}${name}:${isKnownBrowser ? 'known' : ''}`;
  }

  private prefixOf(holder: string): string {
    return `otp:${this.secrets.mac('counter', holder)}:`;
  }
}

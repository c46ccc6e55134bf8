import { Injectable } from '@nestjs/common';
import { Counters, type CountingRule, KnownBrowsers } from '../../auth/index.js';
import { MonbanConfig } from '../../config/index.js';
import { Database, type Transaction } from '../../database/index.js';
import { type Exchange, MonbanError } from '../../http/index.js';
import { UsersService } from '../../users/index.js';
import { type Challenge, Challenges, type Shown } from './challenges.js';

interface Guesser {
  userId: string;
  challenge?: Challenge;
  isRecoveryCode?: boolean;
}

const DAY = 86_400;

const prefixOf = (userId: string) => `mfa:${userId}:`;

export const wrongCode = (reason: string) =>
  new MonbanError('otp_invalid', { detail: 'The code is wrong, or has been used.', reason });

/** Caps wrong codes by token and by user. Only time or an admin lifts a cap; no password does. */
@Injectable()
export class CodeGuesses {
  constructor(
    private readonly config: MonbanConfig,
    private readonly db: Database,
    private readonly users: UsersService,
    private readonly challenges: Challenges,
    private readonly counters: Counters,
    private readonly browsers: KnownBrowsers,
  ) {}

  /** A user's guesses take turns, so those past a cap are never looked at. */
  async attempt(
    guesser: Guesser,
    exchange: Exchange,
    check: (tx: Transaction) => Promise<Shown | undefined>,
  ): Promise<Shown> {
    const { userId, challenge } = guesser;
    const shown = await this.db.transaction(async (tx) => {
      const account = await this.users.lock(tx, userId);
      const caps = this.capsOn(guesser, !!account && !!this.browsers.recognise(exchange, account));
      if (challenge) await this.challenges.live(tx, challenge.hash);
      await this.assertOpen(tx, caps);
      const match = await check(tx);
      if (match) return match;

      if (challenge) await this.challenges.useAttempt(tx, challenge);
      for (const [key, rule] of caps) await this.counters.hit(tx, key, rule);
      return undefined;
    });
    if (!shown) throw wrongCode('wrong_code');
    return shown;
  }

  unlock(tx: Transaction, userId: string): Promise<void> {
    return this.counters.resetAll(tx, prefixOf(userId));
  }

  /**
   * Six digits would fall to a patient guesser. A recovery code would not, so it outlasts the day's cap.
   *
   * Browsers that have signed in before count apart, so a stolen password cannot lock them out. They
   * share one count, or whoever had signed in on many of them would have that many times the guesses.
   */
  private capsOn(
    { userId, isRecoveryCode }: Guesser,
    isKnownBrowser: boolean,
  ): Map<string, CountingRule> {
    const { lockout, mfa } = this.config.auth;
    const prefix = prefixOf(userId) + (isKnownBrowser ? 'known:' : '');
    const caps = new Map<string, CountingRule>();
    const { attempts: limit, duration } = lockout;
    caps.set(`${prefix}burst`, { limit, window: duration, block: duration });
    if (!isRecoveryCode) caps.set(`${prefix}day`, { limit: mfa.dailyGuesses, window: DAY });
    return caps;
  }

  private async assertOpen(tx: Transaction, caps: Map<string, CountingRule>): Promise<void> {
    const counts = await this.counters.peek([...caps.keys()], tx);
    const reached = counts.filter(({ key, hits }) => hits >= (caps.get(key)?.limit ?? 0));
    if (reached.length === 0) return;
    const retryAfter = Math.max(...reached.map(({ secondsLeft }) => secondsLeft));
    throw new MonbanError('rate_limited', { reason: 'too_many_codes', retryAfter });
  }
}

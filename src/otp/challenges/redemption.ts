import { Injectable } from '@nestjs/common';
import { MonbanConfig } from '../../config/index.js';
import type { Transaction } from '../../database/index.js';
import { MonbanError } from '../../http/index.js';
import { type Account, UsersService } from '../../users/index.js';
import { type Challenge, ChallengesStore } from './challenges.store.js';
import { type Allowance, CodeLimits } from './code-limits.js';
import type { Purpose } from './purposes.js';

/** A code or link that was right when it was checked, and has not been spent by checking. */
export interface Match {
  challenge: Challenge;
  account: Account;
}

/**
 * The outcome of a check. A miss is a value and not an error, so that the attempt which it used
 * commits. The caller is never told which kind it was.
 */
export type Check = Match | { miss: string; account?: Account };

export const isMatch = (check: Check): check is Match => 'challenge' in check;

export function assertMatch(check: Check): asserts check is Match {
  if (!isMatch(check)) throw new MonbanError('otp_invalid', { reason: check.miss });
}

/** A challenge holds only while the address and the password are as they were, whoever changes them. */
function bind(challenge: Challenge, account: Account | undefined): Check {
  if (!account) return { miss: 'unknown_account' };
  const { user, passwordEpoch } = account;
  if (!user.isActive) return { miss: 'deactivated', account };
  const isCurrent =
    user.userId === challenge.userId &&
    user.email === challenge.email &&
    passwordEpoch === challenge.passwordEpoch;
  return isCurrent ? { challenge, account } : { miss: 'account_changed', account };
}

/** Checking comes apart from spending, so that a request which then fails leaves the code usable. */
@Injectable()
export class Redemption {
  constructor(
    private readonly config: MonbanConfig,
    private readonly challenges: ChallengesStore,
    private readonly limits: CodeLimits,
    private readonly users: UsersService,
  ) {}

  async checkLink(token: string, purposes: readonly Purpose[]): Promise<Check> {
    const challenge = await this.challenges.byToken(token);
    if (!challenge?.userId) return { miss: 'unknown_link' };
    const account = await this.users.byId(challenge.userId);
    if (!purposes.includes(challenge.purpose)) return { miss: 'wrong_purpose', account };
    return bind(challenge, account);
  }

  /** @param locked the holder, whom `tx` has locked, with their account if they have one. */
  async checkCode(
    tx: Transaction,
    locked: Allowance & { account?: Account },
    purpose: Purpose,
    code: string | number,
  ): Promise<Check> {
    const { holder, account } = locked;
    await this.limits.assertMayGuess(tx, locked);
    const challenge = await this.challenges.guessable(tx, { purpose, holder });
    if (!challenge) return { miss: 'no_live_code', account };

    // A JSON number has lost its leading zeros.
    const digits = String(code).padStart(this.config.auth.otp.digits, '0');
    if (this.challenges.hasCode(challenge, digits)) return bind(challenge, account);
    await this.challenges.useAttempt(tx, challenge);
    await this.limits.countWrongGuess(tx, locked);
    return { miss: account ? 'wrong_code' : 'unknown_account', account };
  }

  /** Uses up the code and its link, and resolves to their account, locked. One caller succeeds. */
  async spend(tx: Transaction, { challenge, account }: Match): Promise<Account> {
    const current = bind(challenge, await this.users.lock(tx, account.user.userId));
    assertMatch(current);
    if (await this.challenges.spend(tx, challenge)) return current.account;
    throw new MonbanError('otp_invalid', { reason: 'already_used' });
  }
}

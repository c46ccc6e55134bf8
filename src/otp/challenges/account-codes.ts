import { Injectable } from '@nestjs/common';
import type { User } from '../../context/index.js';
import type { Transaction } from '../../database/index.js';
import { ChallengesStore } from './challenges.store.js';
import { CodeLimits } from './code-limits.js';

/** What administration does to the codes and links of an account that it has locked. */
@Injectable()
export class AccountCodes {
  constructor(
    private readonly challenges: ChallengesStore,
    private readonly limits: CodeLimits,
  ) {}

  /** For good: undoing the change that called for it brings none back. */
  voidAll(tx: Transaction, userId: string): Promise<void> {
    return this.challenges.spendAllOf(tx, userId);
  }

  /** Changes of address are counted for the user, and everything else for the address. */
  async resetLimits(tx: Transaction, { userId, email }: User): Promise<void> {
    await this.limits.reset(tx, userId);
    if (email) await this.limits.reset(tx, email);
  }
}

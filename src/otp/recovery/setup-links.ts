import { Injectable } from '@nestjs/common';
import { isReachableByMail } from '../../auth/index.js';
import { MonbanConfig } from '../../config/index.js';
import type { User } from '../../context/index.js';
import type { Transaction } from '../../database/index.js';
import { Mailer } from '../../mail/index.js';
import { UsersService } from '../../users/index.js';
import { ChallengesStore } from '../challenges/challenges.store.js';
import { nameOf, type Slot } from '../challenges/purposes.js';

/** Lets a user who was created without a password choose one. */
@Injectable()
export class SetupLinks {
  constructor(
    private readonly config: MonbanConfig,
    private readonly users: UsersService,
    private readonly challenges: ChallengesStore,
    private readonly mailer: Mailer,
  ) {}

  /** Cancels any earlier set-up link. A user who is deactivated or has no address gets none. */
  async send(tx: Transaction, { userId }: User): Promise<void> {
    const account = await this.users.lock(tx, userId);
    if (!account?.user.email || !isReachableByMail(account, this.config)) return;

    const slot: Slot = { purpose: 'ACCOUNT_SETUP', holder: userId };
    const ttl = this.config.auth.invitationTtl;
    const token = await this.challenges.issue(tx, { ...slot, account, ttl });
    await this.mailer.queue(tx, {
      kind: 'account_setup',
      to: account.user.email,
      locale: account.user.locale,
      values: { link: this.mailer.link('reset-password', { token }) },
      expiresIn: ttl,
      userId,
      topic: nameOf(slot),
    });
  }
}

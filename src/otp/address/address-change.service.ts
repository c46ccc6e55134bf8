import { Injectable } from '@nestjs/common';
import { AuditErasure, AuthAuditLogger } from '../../audit/index.js';
import { ownEvent, type Principal, type User } from '../../context/index.js';
import { Database, type Transaction } from '../../database/index.js';
import { type Exchange, MonbanError } from '../../http/index.js';
import { Mailer } from '../../mail/index.js';
import { UsersService } from '../../users/index.js';
import { ChallengesStore } from '../challenges/challenges.store.js';
import { codeOf } from '../challenges/code-field.js';
import { assertMatch, type Check, Redemption } from '../challenges/redemption.js';
import type { AddressConfirmation } from './address-change.dto.js';

/** The old address should hear of the change even after a long outage of the mail server. */
const NOTICE_TTL = 7 * 86_400;

@Injectable()
export class AddressChangeService {
  constructor(
    private readonly db: Database,
    private readonly users: UsersService,
    private readonly challenges: ChallengesStore,
    private readonly redemption: Redemption,
    private readonly mailer: Mailer,
    private readonly erasure: AuditErasure,
    private readonly audit: AuthAuditLogger,
  ) {}

  confirm(principal: Principal, request: AddressConfirmation, exchange: Exchange): Promise<User> {
    const event = { ...ownEvent(principal), type: 'email_changed' };
    const { userId } = event;
    return this.audit.recordingRefusal(event, exchange, async () => {
      const check = await this.check(userId, request);
      assertMatch(check);
      const email = check.challenge.newEmail;
      // Otherwise the address's owner could be lured into proving it for someone else's account.
      if (!email || check.challenge.userId !== userId) {
        throw new MonbanError('otp_invalid', { reason: 'another_account' });
      }

      return this.db.transaction(async (tx) => {
        const { user } = await this.redemption.spend(tx, check);
        await this.users.update(tx, userId, { email, emailVerified: true });
        await this.challenges.spendAllOf(tx, userId);
        await this.erasure.noteFormerAddress(tx, user);
        await this.tellOldAddress(tx, user, email);
        await this.audit.record({ ...event, email }, exchange, tx);
        return { ...user, email, emailVerified: true };
      });
    });
  }

  private check(userId: string, request: AddressConfirmation): Promise<Check> {
    if (request.token) return this.redemption.checkLink(request.token, ['EMAIL_CHANGE']);
    const code = codeOf(request);
    return this.db.transaction(async (tx) => {
      const account = await this.users.lock(tx, userId);
      return this.redemption.checkCode(tx, { holder: userId, account }, 'EMAIL_CHANGE', code);
    });
  }

  private async tellOldAddress(tx: Transaction, user: User, newEmail: string): Promise<void> {
    if (!user.email) return;
    await this.mailer.queue(tx, {
      kind: 'email_changed',
      to: user.email,
      locale: user.locale,
      values: { newEmail },
      expiresIn: NOTICE_TTL,
      userId: user.userId,
    });
  }
}

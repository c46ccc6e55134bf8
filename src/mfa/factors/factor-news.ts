import { Injectable } from '@nestjs/common';
import { type AuditEvent, AuthAuditLogger } from '../../audit/index.js';
import type { Transaction } from '../../database/index.js';
import type { RequestSource } from '../../http/index.js';
import { Mailer } from '../../mail/index.js';
import { UsersService } from '../../users/index.js';
import { Challenges } from '../challenges/challenges.js';

export interface FactorEvent extends AuditEvent {
  type: 'factor_added' | 'factor_removed' | 'factors_reset' | 'recovery_codes_replaced';
  userId: string;
}

/** The user should hear of it even after a long outage of the mail server. */
const NOTICE_TTL = 7 * 86_400;

/** What follows every change of factors, in its transaction. */
@Injectable()
export class FactorNews {
  constructor(
    private readonly users: UsersService,
    private readonly challenges: Challenges,
    private readonly mailer: Mailer,
    private readonly audit: AuthAuditLogger,
  ) {}

  async announce(tx: Transaction, event: FactorEvent, source: RequestSource): Promise<void> {
    const { type: kind, userId, details } = event;
    await this.challenges.voidAll(tx, userId);
    await this.audit.record(event, source, tx);

    const { email: to, locale = 'en' } = (await this.users.byId(userId, tx))?.user ?? {};
    if (!to) return;
    const values = { isPasskey: details?.factor === 'passkey' };
    await this.mailer.queue(tx, { kind, to, locale, values, userId, expiresIn: NOTICE_TTL });
  }
}

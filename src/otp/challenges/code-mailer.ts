import { randomInt } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { MonbanConfig } from '../../config/index.js';
import type { Transaction } from '../../database/index.js';
import { Mailer } from '../../mail/index.js';
import { ChallengesStore, type NewChallenge } from './challenges.store.js';
import { nameOf } from './purposes.js';

/** Each purpose's mail, and the page that its link opens. */
const MAILS = {
  LOGIN: { kind: 'login', page: 'confirm' },
  EMAIL_VERIFICATION: { kind: 'verification', page: 'confirm' },
  PASSWORD_RESET: { kind: 'password_reset', page: 'reset-password' },
  EMAIL_CHANGE: { kind: 'email_change', page: 'confirm-email' },
} as const;

type MailedChallenge = NewChallenge & { purpose: keyof typeof MAILS };

@Injectable()
export class CodeMailer {
  constructor(
    private readonly config: MonbanConfig,
    private readonly challenges: ChallengesStore,
    private readonly mailer: Mailer,
  ) {}

  /** Issues a code and link, and mails them. Without an account it does the same work on decoys. */
  async send(tx: Transaction, to: string, challenge: MailedChallenge): Promise<void> {
    const { purpose, account, ttl } = challenge;
    const { kind, page } = MAILS[purpose];
    const code = Array.from({ length: this.config.auth.otp.digits }, () => randomInt(10)).join('');
    const token = await this.challenges.issue(tx, { ...challenge, code });
    const link = this.mailer.link(page, page === 'confirm' ? { token, purpose } : { token });
    await this.mailer.queue(tx, {
      kind,
      to,
      locale: account?.user.locale ?? 'en',
      values: { code, link },
      expiresIn: ttl,
      userId: account?.user.userId,
      topic: nameOf(challenge),
      isDecoy: !account,
    });
  }
}

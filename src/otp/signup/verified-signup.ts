import { Injectable } from '@nestjs/common';
import { AuthAuditLogger } from '../../audit/index.js';
import { type Founder, isUnproven, Registration } from '../../auth/index.js';
import { MonbanConfig } from '../../config/index.js';
import { Database, type Transaction } from '../../database/index.js';
import { type Exchange, MonbanError } from '../../http/index.js';
import { Mailer } from '../../mail/index.js';
import { UsersService } from '../../users/index.js';
import { CodeLimits } from '../challenges/code-limits.js';
import { CodeMailer } from '../challenges/code-mailer.js';
import { Mailboxes } from '../challenges/mailboxes.js';
import type { CodeSent } from '../codes/codes.dto.js';
import { RivalSignups } from './rival-signups.js';

const purpose = 'EMAIL_VERIFICATION';
const NOTICE_TTL = 86_400;

/** Signing up under `auth.signup=verified`. Only the mail says whether the address was taken. */
@Injectable()
export class VerifiedSignup {
  constructor(
    private readonly config: MonbanConfig,
    private readonly db: Database,
    private readonly users: UsersService,
    private readonly registration: Registration,
    private readonly rivals: RivalSignups,
    private readonly mailboxes: Mailboxes,
    private readonly limits: CodeLimits,
    private readonly codes: CodeMailer,
    private readonly mailer: Mailer,
    private readonly audit: AuthAuditLogger,
  ) {}

  async signUp(founder: Founder, exchange: Exchange): Promise<CodeSent> {
    const { ttl, resendAfter } = this.config.auth.otp;
    await this.db.transaction((tx) => this.enrol(tx, founder, exchange));
    try {
      await this.db.transaction((tx) => this.mail(tx, founder.user.email, exchange));
      return { expiresIn: ttl, resendAfter };
    } catch (error) {
      // The sign-up stands. An earlier mail works for it too, and the page can offer a resend.
      if (!MonbanError.isRefusal(error) || error.code !== 'rate_limited') throw error;
      return { expiresIn: ttl, resendAfter: Math.ceil(error.retryAfter ?? resendAfter) };
    }
  }

  private async enrol(tx: Transaction, founder: Founder, exchange: Exchange): Promise<void> {
    const { email, username } = founder.user;
    const { account } = await this.mailboxes.lock(tx, email, exchange);
    // Before the address is acted on, so that this answer does not depend on it.
    if (username && (await this.users.byIdentifier(username, tx))) {
      throw new MonbanError('username_taken');
    }
    const isTaken = await this.users.byIdentifier(email, tx);
    if (!isTaken) await this.registration.register(tx, founder, exchange);
    else if (account && isUnproven(account)) await this.rivals.keep(tx, account, founder);
  }

  private async mail(tx: Transaction, email: string, exchange: Exchange): Promise<void> {
    const mailbox = await this.mailboxes.lock(tx, email, exchange);
    const { account } = mailbox;
    const pending = account && isUnproven(account) ? account : undefined;
    const userId = account?.user.userId;

    // One of the two mails is real, and a taken address gets a decoy code to guess at.
    await this.limits.countSend(tx, purpose, mailbox);
    const { ttl } = this.config.auth.otp;
    await this.codes.send(tx, email, { purpose, holder: email, account: pending, ttl });
    await this.mailer.queue(tx, {
      kind: 'already_registered',
      to: email,
      locale: account?.user.locale ?? 'en',
      values: { link: this.mailer.link('sign-in') },
      expiresIn: NOTICE_TTL,
      userId,
      isDecoy: !account || !!pending,
    });

    const event = { type: 'otp_requested', userId, email, details: { purpose } };
    const taken = { outcome: 'failure', reason: 'already_registered' } as const;
    await this.audit.record(pending ? event : { ...event, ...taken }, exchange, tx);
  }
}

import { Injectable } from '@nestjs/common';
import { type AuditEvent, AuthAuditLogger } from '../../audit/index.js';
import { MonbanConfig } from '../../config/index.js';
import { Database } from '../../database/index.js';
import type { Exchange } from '../../http/index.js';
import { CodeLimits } from '../challenges/code-limits.js';
import { CodeMailer } from '../challenges/code-mailer.js';
import { Mailboxes } from '../challenges/mailboxes.js';
import type { CodeRequest, CodeSent } from './codes.dto.js';

@Injectable()
export class CodeRequestService {
  constructor(
    private readonly config: MonbanConfig,
    private readonly db: Database,
    private readonly mailboxes: Mailboxes,
    private readonly limits: CodeLimits,
    private readonly codes: CodeMailer,
    private readonly audit: AuthAuditLogger,
  ) {}

  /** An unknown address goes through the same statements as a known one, and gets the same answer. */
  async request(
    { email, purpose }: CodeRequest,
    exchange: Exchange,
    ttl = this.config.auth.otp.ttl,
  ): Promise<CodeSent> {
    const event: AuditEvent = { type: 'otp_requested', email, details: { purpose } };
    await this.audit.recordingRefusal(event, exchange, () =>
      this.db.transaction(async (tx) => {
        const mailbox = await this.mailboxes.lock(tx, email, exchange);
        const { account } = mailbox;
        event.userId = account?.user.userId;

        await this.limits.countSend(tx, purpose, mailbox);
        await this.codes.send(tx, email, { purpose, holder: email, account, ttl });
        const unknown = { outcome: 'failure', reason: 'unknown_account' } as const;
        await this.audit.record(account ? event : { ...event, ...unknown }, exchange, tx);
      }),
    );
    return { expiresIn: ttl, resendAfter: this.config.auth.otp.resendAfter };
  }
}

import { Injectable } from '@nestjs/common';
import { AuthAuditLogger } from '../../audit/index.js';
import { Reauthentication } from '../../auth/index.js';
import { MonbanConfig } from '../../config/index.js';
import { ownEvent, type Principal } from '../../context/index.js';
import { Database } from '../../database/index.js';
import { type Exchange, MonbanError } from '../../http/index.js';
import { CodeLimits } from '../challenges/code-limits.js';
import { CodeMailer } from '../challenges/code-mailer.js';
import type { CodeSent } from '../codes/codes.dto.js';
import type { AddressChange } from './address-change.dto.js';

const purpose = 'EMAIL_CHANGE';

function newAddressOf({ email, newEmail }: AddressChange, { user }: Principal): string {
  const address = newEmail ?? email;
  if (address && address !== user.email) return address;
  const message = address ? 'must differ from your current address' : 'is required';
  throw MonbanError.invalid({ field: newEmail ? 'newEmail' : 'email', message });
}

@Injectable()
export class AddressChangeRequestService {
  constructor(
    private readonly config: MonbanConfig,
    private readonly db: Database,
    private readonly reauthentication: Reauthentication,
    private readonly limits: CodeLimits,
    private readonly codes: CodeMailer,
    private readonly audit: AuthAuditLogger,
  ) {}

  /** Does not look whether the address is taken: only someone who reads its mail learns that. */
  async request(
    principal: Principal,
    change: AddressChange,
    exchange: Exchange,
  ): Promise<CodeSent> {
    const { ttl, resendAfter } = this.config.auth.otp;
    const newEmail = newAddressOf(change, principal);
    const own = ownEvent(principal);
    const event = { ...own, type: 'otp_requested', email: newEmail, details: { purpose } };

    await this.audit.recordingRefusal(event, exchange, async () => {
      const confirmed = await this.reauthentication.byPasswordOrRecentSignIn(
        principal,
        change.password,
        exchange,
      );
      await this.db.transaction(async (tx) => {
        const account = await this.reauthentication.lock(tx, principal, confirmed);
        await this.limits.countDailySend(tx, purpose, { holder: own.userId });
        await this.limits.countSend(tx, purpose, { holder: newEmail });
        await this.codes.send(tx, newEmail, {
          purpose,
          holder: own.userId,
          account,
          ttl,
          newEmail,
        });
        await this.audit.record(event, exchange, tx);
      });
    });
    return { expiresIn: ttl, resendAfter };
  }
}

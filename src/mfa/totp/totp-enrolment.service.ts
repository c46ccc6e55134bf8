import { Injectable } from '@nestjs/common';
import { TOTP } from 'otpauth';
import { AuthAuditLogger } from '../../audit/index.js';
import { MonbanConfig } from '../../config/index.js';
import type { Exchange } from '../../http/index.js';
import { CodeGuesses } from '../challenges/code-guesses.js';
import { additionBy, type Enroller, Enrolment } from '../factors/enrolment.js';
import { FactorNews } from '../factors/factor-news.js';
import type { NewRecoveryCodes, TotpSetup } from '../factors/factors.dto.js';
import { RecoveryCodes } from '../recovery/recovery-codes.js';
import { TotpSecrets } from './totp-secrets.js';

/** Apps split the label at a colon. */
const asLabel = (name: string) => name.replaceAll(':', ' ');

@Injectable()
export class TotpEnrolmentService {
  constructor(
    private readonly config: MonbanConfig,
    private readonly enrolment: Enrolment,
    private readonly totp: TotpSecrets,
    private readonly recoveryCodes: RecoveryCodes,
    private readonly guesses: CodeGuesses,
    private readonly news: FactorNews,
    private readonly audit: AuthAuditLogger,
  ) {}

  begin(
    caller: Enroller,
    password: string | null | undefined,
    exchange: Exchange,
  ): Promise<TotpSetup> {
    const event = additionBy(caller, { factor: 'totp' });
    return this.audit.recordingRefusal(event, exchange, async () => {
      const { userId, email, username, displayName } = await this.enrolment.begin(
        caller,
        password,
        exchange,
      );
      const secret = await this.totp.propose(userId);
      const issuer = asLabel(this.config.brand.name);
      const label = asLabel(email ?? username ?? displayName);
      return { secret: secret.base32, uri: new TOTP({ issuer, label, secret }).toString() };
    });
  }

  /** The code shows that the caller was given the secret, so the password is not asked for again. */
  confirm(caller: Enroller, code: string, exchange: Exchange): Promise<NewRecoveryCodes> {
    const { userId } = caller;
    const event = additionBy(caller, { factor: 'totp' });
    return this.audit.recordingRefusal(event, exchange, async () => {
      const shown = await this.guesses.attempt(caller, exchange, (tx) =>
        this.totp.checkProposed(tx, userId, code),
      );
      return this.enrolment.complete(caller, shown, exchange, async (tx) => {
        await this.news.announce(tx, event, exchange);
        return { recoveryCodes: await this.recoveryCodes.replace(tx, userId) };
      });
    });
  }
}

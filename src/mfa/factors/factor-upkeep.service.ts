import { Injectable } from '@nestjs/common';
import { AuthAuditLogger } from '../../audit/index.js';
import { ownEvent, type Principal } from '../../context/index.js';
import { Database, type Transaction } from '../../database/index.js';
import { type Exchange, MonbanError } from '../../http/index.js';
import { Passkeys } from '../passkeys/passkeys.js';
import { RecoveryCodes } from '../recovery/recovery-codes.js';
import { TotpSecrets } from '../totp/totp-secrets.js';
import { ChangeRules } from './change-rules.js';
import { type FactorEvent, FactorNews } from './factor-news.js';
import type { FactorChange, NewRecoveryCodes } from './factors.dto.js';
import { Factors } from './factors.js';

interface Request extends FactorChange {
  principal: Principal;
  exchange: Exchange;
}

/** What users do with the factors that they have. */
@Injectable()
export class FactorUpkeepService {
  constructor(
    private readonly db: Database,
    private readonly factors: Factors,
    private readonly totp: TotpSecrets,
    private readonly passkeys: Passkeys,
    private readonly recoveryCodes: RecoveryCodes,
    private readonly rules: ChangeRules,
    private readonly news: FactorNews,
    private readonly audit: AuthAuditLogger,
  ) {}

  removeTotp(request: Request): Promise<void> {
    return this.remove(request, { factor: 'totp' }, (tx, userId) => this.totp.remove(tx, userId));
  }

  removePasskey(passkeyId: string, request: Request): Promise<void> {
    return this.remove(request, { factor: 'passkey', passkeyId }, (tx, userId) =>
      this.passkeys.remove(tx, userId, passkeyId),
    );
  }

  replaceRecoveryCodes(request: Request): Promise<NewRecoveryCodes> {
    return this.change(request, { type: 'recovery_codes_replaced' }, async (tx, userId) => {
      if (!(await this.factors.any(tx, userId))) throw new MonbanError('no_factor');
      return { recoveryCodes: await this.recoveryCodes.replace(tx, userId) };
    });
  }

  /** The last one may go too. A tenant that requires one has the user enrol at their next sign-in. */
  private remove(
    request: Request,
    details: FactorEvent['details'],
    removeIfThere: (tx: Transaction, userId: string) => Promise<boolean>,
  ): Promise<void> {
    return this.change(request, { type: 'factor_removed', details }, async (tx, userId) => {
      if (!(await removeIfThere(tx, userId))) throw new MonbanError('not_found');
      if (!(await this.factors.any(tx, userId))) await this.recoveryCodes.remove(tx, userId);
    });
  }

  private change<T>(
    { principal, password, exchange }: Request,
    what: Pick<FactorEvent, 'type' | 'details'>,
    work: (tx: Transaction, userId: string) => Promise<T>,
  ): Promise<T> {
    const event = { ...ownEvent(principal), ...what };
    return this.audit.recordingRefusal(event, exchange, async () => {
      await this.rules.authorise(principal, password, exchange);
      return this.db.transaction(async (tx) => {
        await this.rules.lock(tx, principal);
        const result = await work(tx, event.userId);
        await this.news.announce(tx, event, exchange);
        return result;
      });
    });
  }
}

import { Injectable } from '@nestjs/common';
import { AuthAuditLogger } from '../../audit/index.js';
import type { Principal } from '../../context/index.js';
import { Database, type Transaction } from '../../database/index.js';
import { type Exchange, MonbanError } from '../../http/index.js';
import { SessionsService } from '../../sessions/index.js';
import { UsersService } from '../../users/index.js';
import { CodeGuesses } from '../challenges/code-guesses.js';
import { Passkeys } from '../passkeys/passkeys.js';
import { RecoveryCodes } from '../recovery/recovery-codes.js';
import { TotpSecrets } from '../totp/totp-secrets.js';
import { ChangeRules } from './change-rules.js';
import { FactorNews } from './factor-news.js';

/** Takes all of a user's factors away. */
@Injectable()
export class FactorResetService {
  constructor(
    private readonly db: Database,
    private readonly users: UsersService,
    private readonly sessions: SessionsService,
    private readonly totp: TotpSecrets,
    private readonly passkeys: Passkeys,
    private readonly recoveryCodes: RecoveryCodes,
    private readonly guesses: CodeGuesses,
    private readonly rules: ChangeRules,
    private readonly news: FactorNews,
    private readonly audit: AuthAuditLogger,
  ) {
    // A stranger who registered someone's address loses their factors with their password.
    sessions.onEnd(async (tx, { which: { userId }, reason }) => {
      if (reason === 'account_claimed' && (await this.removeAll(tx, userId))) {
        await audit.record({ type: 'factors_reset', userId, reason }, undefined, tx);
      }
    });
  }

  /** For a system admin, whose own factors are under the same rules as anyone's. */
  reset(userId: string, admin: Principal, exchange: Exchange): Promise<void> {
    const event = { type: 'factors_reset', userId, actorId: admin.user.userId } as const;
    return this.audit.recordingRefusal(event, exchange, async () => {
      if (userId === event.actorId) await this.rules.authorise(admin, undefined, exchange);
      await this.db.transaction(async (tx) => {
        const account = await this.users.lock(tx, userId);
        if (!account) throw new MonbanError('not_found');
        await this.removeAll(tx, userId);
        const sessionIds = await this.sessions.end(tx, { userId }, 'admin_logout');
        const details = { sessionIds, actorSessionId: admin.session.id };
        await this.news.announce(tx, { ...event, email: account.user.email, details }, exchange);
      });
    });
  }

  /** Resolves to whether there was any. */
  private async removeAll(tx: Transaction, userId: string): Promise<boolean> {
    const hadTotp = await this.totp.remove(tx, userId);
    const hadPasskey = await this.passkeys.remove(tx, userId);
    await this.recoveryCodes.remove(tx, userId);
    await this.guesses.unlock(tx, userId);
    return hadTotp || hadPasskey;
  }
}

import { Injectable } from '@nestjs/common';
import { AuthAuditLogger } from '../../audit/index.js';
import { PasswordGuesses, PasswordHasher } from '../../auth/index.js';
import { MonbanConfig } from '../../config/index.js';
import { Database, type Transaction } from '../../database/index.js';
import type { Exchange } from '../../http/index.js';
import { SessionsService } from '../../sessions/index.js';
import { type Account, UsersService } from '../../users/index.js';
import { AddressClaims } from '../address/address-claims.js';
import { ChallengesStore } from '../challenges/challenges.store.js';
import { RESET_PURPOSES } from '../challenges/purposes.js';
import { assertMatch, isMatch, Redemption } from '../challenges/redemption.js';
import { CodeRequestService } from '../codes/code-request.service.js';
import type { CodeSent, ResetToken } from '../codes/codes.dto.js';
import type { PasswordReset, Validity } from './recovery.dto.js';

@Injectable()
export class PasswordResetService {
  constructor(
    private readonly config: MonbanConfig,
    private readonly db: Database,
    private readonly requests: CodeRequestService,
    private readonly challenges: ChallengesStore,
    private readonly redemption: Redemption,
    private readonly claims: AddressClaims,
    private readonly users: UsersService,
    private readonly sessions: SessionsService,
    private readonly hasher: PasswordHasher,
    private readonly guesses: PasswordGuesses,
    private readonly audit: AuthAuditLogger,
  ) {}

  request(email: string, exchange: Exchange): Promise<CodeSent> {
    const { resetTtl } = this.config.auth;
    return this.requests.request({ email, purpose: 'PASSWORD_RESET' }, exchange, resetTtl);
  }

  /** For a locked account whose reset code has just been spent. */
  async issueToken(tx: Transaction, account: Account): Promise<ResetToken> {
    const resetToken = await this.challenges.issue(tx, {
      purpose: 'RESET_TOKEN',
      holder: account.user.userId,
      account,
      ttl: this.config.auth.resetTtl,
    });
    return { resetToken };
  }

  async validityOf(token: string): Promise<Validity> {
    return { valid: isMatch(await this.redemption.checkLink(token, RESET_PURPOSES)) };
  }

  async reset({ token, newPassword }: PasswordReset, exchange: Exchange): Promise<void> {
    const check = await this.redemption.checkLink(token, RESET_PURPOSES);
    const user = check.account?.user;
    const event = { type: 'password_reset', userId: user?.userId, email: user?.email };

    await this.audit.recordingRefusal(event, exchange, async () => {
      assertMatch(check);
      const hash = await this.hasher.hash(newPassword);
      await this.db.transaction(async (tx) => {
        const account = await this.redemption.spend(tx, check);
        const { userId } = account.user;
        await this.claims.claim(tx, account, exchange);
        await this.users.setPassword(tx, userId, hash);
        await this.guesses.unlock(tx, userId);
        const sessionIds = await this.sessions.end(tx, { userId }, 'password_reset');
        const details = { purpose: check.challenge.purpose, sessionIds };
        await this.audit.record({ ...event, details }, exchange, tx);
      });
    });
  }
}

import { Injectable } from '@nestjs/common';
import { AuthAuditLogger } from '../../audit/index.js';
import { isUnproven } from '../../auth/index.js';
import type { Transaction } from '../../database/index.js';
import type { RequestSource } from '../../http/index.js';
import { SessionsService } from '../../sessions/index.js';
import { type Account, UsersService } from '../../users/index.js';

/** The rule on a stranger who registered someone's address before its owner came. */
@Injectable()
export class AddressClaims {
  constructor(
    private readonly users: UsersService,
    private readonly sessions: SessionsService,
    private readonly audit: AuthAuditLogger,
  ) {}

  /**
   * For a caller who has shown that they read the account's mail, and nothing else. The address
   * counts as proven from now on. If a stranger may have made the account, its password and sessions
   * go, and with the password every code and link.
   *
   * @param account as `UsersService.lock` gave it in this transaction.
   * @returns the account as it is afterwards.
   */
  async claim(tx: Transaction, account: Account, source?: RequestSource): Promise<Account> {
    const { userId, email, emailVerified } = account.user;
    if (emailVerified) return account;

    if (isUnproven(account)) {
      await this.users.setPassword(tx, userId, null);
      const sessionIds = await this.sessions.end(tx, { userId }, 'account_claimed');
      const details = { sessionIds };
      await this.audit.record({ type: 'account_claimed', userId, email, details }, source, tx);
    }
    await this.users.update(tx, userId, { emailVerified: true });
    return (await this.users.byId(userId, tx)) ?? account;
  }
}

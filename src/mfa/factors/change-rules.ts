import { Injectable } from '@nestjs/common';
import { isReachableByMail, Reauthentication } from '../../auth/index.js';
import { MonbanConfig } from '../../config/index.js';
import { MFA, type Principal } from '../../context/index.js';
import { Database, type Queryable, type Transaction } from '../../database/index.js';
import { type Exchange, MonbanError } from '../../http/index.js';
import { assertLive, SessionLookup } from '../../sessions/index.js';
import { type Account, UsersService } from '../../users/index.js';
import { Factors } from './factors.js';

/** What a session must have shown to change its user's factors. */
@Injectable()
export class ChangeRules {
  constructor(
    private readonly config: MonbanConfig,
    private readonly db: Database,
    private readonly users: UsersService,
    private readonly lookup: SessionLookup,
    private readonly factors: Factors,
    private readonly reauthentication: Reauthentication,
  ) {}

  /** Before a change, and outside its transaction, since it may hash a password. */
  async authorise(
    principal: Principal,
    password: string | null | undefined,
    exchange: Exchange,
  ): Promise<Account> {
    await this.assertStanding(this.db, principal, await this.users.byId(principal.user.userId));
    return this.reauthentication.byPasswordOrRecentSignIn(principal, password, exchange);
  }

  /** Locks the user for the change, unless a logout or another session's enrolment came between. */
  async lock(tx: Transaction, principal: Principal): Promise<void> {
    const account = await this.users.lock(tx, principal.user.userId);
    const state = await this.lookup.findIn(tx, { sessionId: principal.session.id });
    assertLive(state);
    // A parallel request may have added a factor, and with it `mfa` to this very session.
    await this.assertStanding(tx, { ...principal, session: state.principal.session }, account);
  }

  private async assertStanding(
    db: Queryable,
    { user, tenant, session }: Principal,
    account: Account | undefined,
  ): Promise<void> {
    const { methods, enrol } = await this.factors.demandOn(
      db,
      user.userId,
      tenant?.tenantId ?? null,
    );
    if (methods.length > 0 && !session.amr.includes(MFA)) {
      throw new MonbanError('mfa_required', { detail: 'Show your second factor to do this.' });
    }
    // Waiting for a mail that cannot come, or that a tenant's demand cannot wait for, is a dead end.
    const canVerify = account && isReachableByMail(account, this.config);
    if (!user.emailVerified && canVerify && !enrol) throw new MonbanError('email_not_verified');
  }
}

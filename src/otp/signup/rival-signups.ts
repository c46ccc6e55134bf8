import { Injectable } from '@nestjs/common';
import type { Founder } from '../../auth/index.js';
import {
  Database,
  Housekeeping,
  secondsFromNow,
  sql,
  type Transaction,
} from '../../database/index.js';
import { FounderNames } from '../../tenants/index.js';
import { type Account, UsersService } from '../../users/index.js';

export interface Rival {
  passwordHash: string;
  profile: Omit<Founder, 'passwordHash'>;
}

/** Long enough to come back to the mail the next morning and ask for a new code. */
const KEPT_FOR = 2 * 86_400;

/**
 * When two people sign up with one address, nobody knows yet which of them owns it. The first keeps
 * the account and the latest waits here, so neither shuts the other out. Whoever brings a mailed
 * code with their own password gets the account.
 */
@Injectable()
export class RivalSignups {
  constructor(
    private readonly db: Database,
    private readonly users: UsersService,
    private readonly founderNames: FounderNames,
    housekeeping: Housekeeping,
  ) {
    housekeeping.purge('rival_signups', sql`expires_at <= now()`);
  }

  async keep(tx: Transaction, { user }: Account, founder: Founder): Promise<void> {
    const { passwordHash, ...profile } = founder;
    await tx.run(sql`
      INSERT INTO monban.rival_signups (user_id, password_hash, profile, expires_at)
      VALUES (${user.userId}, ${passwordHash}, ${profile}, ${secondsFromNow(KEPT_FOR)})
      ON CONFLICT (user_id) DO UPDATE SET password_hash = excluded.password_hash,
        profile = excluded.profile, expires_at = excluded.expires_at`);
  }

  of(userId: string): Promise<Rival | undefined> {
    return this.db.first(sql`
      SELECT password_hash AS "passwordHash", profile FROM monban.rival_signups
      WHERE user_id = ${userId} AND expires_at > now()`);
  }

  /** Gives a claimed account the password and names of the sign-up that won it. */
  async install(tx: Transaction, account: Account, rival: Rival): Promise<void> {
    const { userId } = account.user;
    const { email, username: wanted, locale = 'en' } = rival.profile.user;
    const displayName = rival.profile.user.displayName ?? wanted ?? email.replace(/@[^@]*$/, '');
    // A rival reserves no username, so someone else may have taken it since.
    const username = wanted && !(await this.users.byIdentifier(wanted, tx)) ? wanted : null;

    await this.users.setPassword(tx, userId, rival.passwordHash);
    await this.users.update(tx, userId, { username, displayName, locale });
    await this.founderNames.give(tx, { userId, displayName }, rival.profile.tenantName);
    await tx.run(sql`DELETE FROM monban.rival_signups WHERE user_id = ${userId}`);
  }
}

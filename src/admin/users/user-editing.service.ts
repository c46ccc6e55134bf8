import { Injectable } from '@nestjs/common';
import { AuditErasure } from '../../audit/index.js';
import { PasswordGuesses, PasswordHasher } from '../../auth/index.js';
import type { User } from '../../context/index.js';
import { Database, type Transaction } from '../../database/index.js';
import { MonbanError } from '../../http/index.js';
import { Mailer } from '../../mail/index.js';
import { CodeGuesses } from '../../mfa/index.js';
import { AccountCodes, SetupLinks } from '../../otp/index.js';
import { SessionsService } from '../../sessions/index.js';
import { type Account, type UserChanges, UsersService } from '../../users/index.js';
import { AdminAudit } from '../admin-audit.js';
import { SystemAdmins } from '../system-admins.js';
import type { UserEdit } from './user-admin.dto.js';

/** How long the notice to a former address waits for a mail server that is down. */
const NOTICE_SECONDS = 3 * 86_400;

/**
 * A new address is unverified unless the admin says otherwise. An unverified address from sign-up
 * marks an account as possibly a stranger's, which loses its password to whoever proves the
 * address. An edit must neither put an account in that state nor lift one out of it, so the origin
 * changes only when a verified address is lost.
 */
function addressChanges({ user, origin }: Account, edit: UserEdit): UserChanges {
  const isNew = edit.email !== undefined && edit.email !== user.email;
  const emailVerified = edit.emailVerified ?? (user.emailVerified && !isNew);
  const losesProof = user.emailVerified && !emailVerified;
  return { emailVerified, origin: origin === 'signup' && losesProof ? 'admin' : origin };
}

@Injectable()
export class UserEditingService {
  constructor(
    private readonly db: Database,
    private readonly users: UsersService,
    private readonly admins: SystemAdmins,
    private readonly sessions: SessionsService,
    private readonly hasher: PasswordHasher,
    private readonly guesses: PasswordGuesses,
    private readonly codeGuesses: CodeGuesses,
    private readonly setupLinks: SetupLinks,
    private readonly codes: AccountCodes,
    private readonly erasure: AuditErasure,
    private readonly mailer: Mailer,
    private readonly audit: AdminAudit,
  ) {}

  async update(userId: string, edit: UserEdit): Promise<void> {
    const { password, ...changes } = edit;
    const { isActive, isSystemAdmin, emailVerified } = changes;
    const passwordHash = password && (await this.hasher.hash(password));

    await this.db.transaction(async (tx) => {
      const before = await this.lock(tx, userId);
      if (isActive === false || isSystemAdmin === false)
        await this.admins.assertNotLast(tx, before);

      await this.users.update(tx, userId, { ...changes, ...addressChanges(before, edit) });
      if (passwordHash) {
        await this.users.setPassword(tx, userId, passwordHash);
        await this.guesses.unlock(tx, userId);
      }
      const reason = isActive === false ? 'deactivated' : passwordHash && 'password_reset';
      const sessionIds = reason ? await this.sessions.end(tx, { userId }, reason) : undefined;

      const after = await this.lock(tx, userId);
      const isNewAddress = after.user.email !== before.user.email;
      if (isNewAddress || !after.user.isActive) await this.codes.voidAll(tx, userId);
      if (isNewAddress || !after.user.emailVerified)
        await this.erasure.noteFormerAddress(tx, before.user);

      const details = {
        fields: Object.keys(edit),
        isActive,
        isSystemAdmin,
        emailVerified,
        sessionIds,
      };
      await this.audit.record(tx, 'user_updated', { userId, email: after.user.email, details });
      await this.notify(tx, before.user, after);
    });
  }

  unlock(userId: string): Promise<void> {
    return this.db.transaction(async (tx) => {
      const { user } = await this.lock(tx, userId);
      await this.guesses.unlock(tx, userId);
      await this.codeGuesses.unlock(tx, userId);
      await this.codes.resetLimits(tx, user);
      await this.audit.record(tx, 'user_unlocked', { userId, email: user.email });
    });
  }

  private async notify(
    tx: Transaction,
    before: User,
    { user, passwordHash }: Account,
  ): Promise<void> {
    const { userId, email, locale } = user;
    const isNewAddress = email !== null && email !== before.email;
    if (isNewAddress) await this.audit.record(tx, 'email_changed', { userId, email });
    if (isNewAddress && before.email && before.emailVerified) {
      const notice = { to: before.email, locale, userId, expiresIn: NOTICE_SECONDS };
      await this.mailer.queue(tx, {
        ...notice,
        kind: 'email_changed',
        values: { newEmail: email },
      });
    }
    // Someone who has yet to set up their account could not use a link until now.
    const awaitsSetup = !passwordHash && !user.lastLoginAt;
    if (awaitsSetup && (isNewAddress || !before.isActive)) await this.setupLinks.send(tx, user);
  }

  private async lock(tx: Transaction, userId: string): Promise<Account> {
    const account = await this.users.lock(tx, userId);
    if (!account) throw new MonbanError('not_found');
    return account;
  }
}

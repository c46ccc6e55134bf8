import { randomBytes } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { NewPasswordField, PasswordHasher, Registration } from '../auth/index.js';
import type { User } from '../context/index.js';
import { Database, type Transaction } from '../database/index.js';
import { MonbanError } from '../http/index.js';
import { type Account, EmailField, UsersService } from '../users/index.js';

export class AdminCredentials {
  @EmailField() email!: string;
  @NewPasswordField() password!: string;
}

/** 96 bits, in characters that no shell, JSON string or double click trips over. */
export const generatePassword = (): string => randomBytes(12).toString('hex');

/** Creates system admins, each with a tenant, and sees to it that one remains. */
@Injectable()
export class SystemAdmins {
  constructor(
    private readonly db: Database,
    private readonly users: UsersService,
    private readonly hasher: PasswordHasher,
    private readonly registration: Registration,
  ) {}

  /**
   * An existing account is never promoted (`email_taken`): a stranger may have registered it.
   * With `onlyIfFirst`, resolves to nothing if there is a system admin already.
   */
  async create(
    { email, password }: AdminCredentials,
    { onlyIfFirst = false } = {},
  ): Promise<User | undefined> {
    const passwordHash = await this.hasher.hash(password);
    return this.db.transaction(async (tx) => {
      await tx.lock('system-admins');
      if (onlyIfFirst && (await this.users.hasSystemAdmin(tx))) return undefined;
      const user = { email, emailVerified: true, isSystemAdmin: true, origin: 'admin' as const };
      return this.registration.register(tx, { user, passwordHash, tenantName: 'Administration' });
    });
  }

  /** Call it before deleting, deactivating or demoting a locked account. Such changes take turns. */
  async assertNotLast(tx: Transaction, { user, isSystemAdmin }: Account): Promise<void> {
    if (!isSystemAdmin || !user.isActive) return;
    await tx.lock('system-admins');
    if (await this.users.hasActiveSystemAdminBesides(tx, user.userId)) return;
    throw new MonbanError('last_admin', { detail: 'Make someone else a system admin first.' });
  }
}

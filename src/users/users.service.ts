import { Injectable } from '@nestjs/common';
import type { User } from '../context/index.js';
import {
  assignmentsOf,
  type ColumnMap,
  Database,
  insertionOf,
  jsonOf,
  type Queryable,
  type Sql,
  sql,
  type Transaction,
  violatedConstraint,
} from '../database/index.js';
import { MonbanError } from '../http/index.js';
import { looksLikeEmail } from './identifiers.js';
import type { UserEntity, UserOrigin } from './user.entity.js';
import { USER_COLUMNS, USERS } from './user.sql.js';

/** A user with what only Monban may see. */
export interface Account {
  user: User;
  isSystemAdmin: boolean;
  origin: UserOrigin;
  passwordHash: string | null;
  passwordEpoch: number;
}

export type UserChanges = Partial<Omit<UserEntity, 'id' | 'createdAt' | 'lastLoginAt'>>;
export type NewUser = UserChanges & { origin: UserOrigin } & (
    { email: string } | { email: string | null; displayName: string }
  );

const COLUMNS: ColumnMap<UserChanges> = {
  email: 'email',
  emailVerified: 'email_verified',
  username: 'username',
  displayName: 'display_name',
  firstName: 'first_name',
  lastName: 'last_name',
  department: 'department',
  phoneNumber: 'phone_number',
  locale: 'locale',
  timezone: 'timezone',
  isActive: 'is_active',
  isSystemAdmin: 'is_system_admin',
  origin: 'origin',
  attributes: 'attributes',
};

const accountWhere = (condition: Sql) => sql`
  SELECT ${jsonOf(USER_COLUMNS)} AS "user", u.is_system_admin AS "isSystemAdmin", u.origin,
    c.password_hash AS "passwordHash", c.password_epoch AS "passwordEpoch"
  FROM ${USERS} WHERE ${condition}`;

/** The unique indexes decide who gets a name, however many ask at once. */
export function explainConflict(error: unknown): never {
  const constraint = violatedConstraint(error);
  if (constraint === 'users_email_key') throw new MonbanError('email_taken');
  if (constraint === 'users_username_key') throw new MonbanError('username_taken');
  throw error;
}

/** User records and their credentials. Addresses and usernames arrive here normalised. */
@Injectable()
export class UsersService {
  constructor(private readonly db: Database) {}

  byId(userId: string, db: Queryable = this.db): Promise<Account | undefined> {
    return db.first(accountWhere(sql`u.id = ${userId}`));
  }

  byIdentifier(identifier: string, db: Queryable = this.db): Promise<Account | undefined> {
    const column = looksLikeEmail(identifier) ? sql`u.email` : sql`u.username`;
    return db.first(accountWhere(sql`${column} = ${identifier}`));
  }

  /**
   * Whatever opens sessions, or changes who may, locks the user first. A sign-in then comes wholly
   * before such a change, which ends its session, or wholly after, and sees it.
   */
  async lock(tx: Transaction, userId: string): Promise<Account | undefined> {
    await tx.run(sql`SELECT FROM monban.users WHERE id = ${userId} FOR NO KEY UPDATE`);
    return this.byId(userId, tx);
  }

  create(tx: Transaction, user: NewUser, passwordHash: string | null): Promise<User> {
    const displayName = user.displayName ?? user.username ?? user.email?.replace(/@[^@]*$/, '');
    return tx
      .one<User>(
        sql`
          WITH u AS (
            INSERT INTO monban.users ${insertionOf(COLUMNS, { ...user, displayName })} RETURNING *
          ), c AS (
            INSERT INTO monban.credentials (user_id, password_hash)
            SELECT id, ${passwordHash} FROM u RETURNING id
          )
          SELECT ${USER_COLUMNS} FROM u, c`,
      )
      .catch(explainConflict);
  }

  async update(tx: Transaction, userId: string, changes: UserChanges): Promise<void> {
    const assignments = assignmentsOf(COLUMNS, changes);
    if (!assignments) return;
    await tx
      .run(sql`UPDATE monban.users SET ${assignments} WHERE id = ${userId}`)
      .catch(explainConflict);
  }

  /** Takes along every row that has a foreign key to the user. */
  async delete(tx: Transaction, userId: string): Promise<void> {
    await tx.run(sql`DELETE FROM monban.users WHERE id = ${userId}`);
  }

  async markSignedIn(tx: Transaction, userId: string): Promise<void> {
    await tx.run(sql`UPDATE monban.users SET last_login_at = now() WHERE id = ${userId}`);
  }

  async setPassword(tx: Transaction, userId: string, passwordHash: string | null): Promise<void> {
    await tx.run(sql`
      UPDATE monban.credentials
      SET password_hash = ${passwordHash}, password_epoch = password_epoch + 1
      WHERE user_id = ${userId}`);
  }

  /** Does nothing if the password has changed since `account` was read. */
  async strengthenHash(account: Account, stronger: string): Promise<void> {
    await this.db.run(sql`
      UPDATE monban.credentials SET password_hash = ${stronger}
      WHERE user_id = ${account.user.userId} AND password_hash = ${account.passwordHash}`);
  }

  async hasSystemAdmin(db: Queryable = this.db): Promise<boolean> {
    return (await db.run(sql`SELECT FROM monban.users WHERE is_system_admin LIMIT 1`)) > 0;
  }

  async hasActiveSystemAdminBesides(db: Queryable, userId: string): Promise<boolean> {
    const others = sql`
      SELECT FROM monban.users WHERE is_system_admin AND is_active AND id <> ${userId} LIMIT 1`;
    return (await db.run(others)) > 0;
  }
}

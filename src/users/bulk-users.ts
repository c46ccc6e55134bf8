import { Injectable } from '@nestjs/common';
import { type Queryable, sql, type Transaction } from '../database/index.js';
import type { UserEntity, UserOrigin } from './user.entity.js';
import { USERS } from './user.sql.js';
import { explainConflict } from './users.service.js';

type Defaulted = 'createdAt' | 'lastLoginAt' | 'attributes';

/** Whatever it is given, it makes no system admin. */
export type BulkUser = Partial<Omit<UserEntity, Defaulted | 'id' | 'isSystemAdmin' | 'origin'>> & {
  userId: string;
  displayName: string;
  passwordHash?: string | null;
};

export interface Holder {
  userId: string;
  email: string | null;
  username: string | null;
  isActive: boolean;
  origin: UserOrigin;
  hasPassword: boolean;
}

/** Users by the thousand, in one statement. */
@Injectable()
export class BulkUsers {
  /** Whoever holds one of these addresses, usernames or ids. */
  holdersOf(db: Queryable, wanted: Partial<BulkUser>[]): Promise<Holder[]> {
    const all = (field: keyof BulkUser) => wanted.flatMap((user) => user[field] ?? []);
    return db.rows(sql`
      SELECT u.id AS "userId", u.email, u.username, u.is_active AS "isActive", u.origin,
        c.password_hash IS NOT NULL AS "hasPassword"
      FROM ${USERS} WHERE u.id = ANY(${all('userId')}::uuid[] || ARRAY(
        SELECT id FROM monban.users WHERE email = ANY(${all('email')})
        UNION ALL SELECT id FROM monban.users WHERE username = ANY(${all('username')})))`);
  }

  /** Each is a microsecond younger than the one before, so that lists keep their order. */
  async create(tx: Transaction, users: BulkUser[], origin: UserOrigin): Promise<void> {
    const statement = sql`
      WITH given AS (
        SELECT * FROM ROWS FROM (json_to_recordset(${JSON.stringify(users)}) AS (
          "userId" uuid, email text, "emailVerified" boolean, username text, "displayName" text,
          "firstName" text, "lastName" text, department text, "phoneNumber" text, locale text,
          timezone text, "isActive" boolean, "passwordHash" text)) WITH ORDINALITY
      ), created AS (
        INSERT INTO monban.users (id, email, email_verified, username, display_name, first_name,
          last_name, department, phone_number, locale, timezone, is_active, origin, created_at)
        SELECT "userId", email, email IS NOT NULL AND coalesce("emailVerified", false), username,
          "displayName", "firstName", "lastName", department, "phoneNumber", coalesce(locale, 'en'),
          coalesce(timezone, 'UTC'), coalesce("isActive", true), ${origin},
          now() + ordinality * interval '1 microsecond'
        FROM given
      )
      INSERT INTO monban.credentials (user_id, password_hash)
      SELECT "userId", "passwordHash" FROM given`;
    await tx.run(statement).catch(explainConflict);
  }
}

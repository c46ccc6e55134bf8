import { Injectable } from '@nestjs/common';
import type { User } from '../context/index.js';
import {
  Database,
  matchesOf,
  type Page,
  pageOf,
  type PageRequest,
  sql,
} from '../database/index.js';
import { USER_COLUMNS, userPrefixes, USERS } from './user.sql.js';

export interface UserRecord extends User {
  isSystemAdmin: boolean;
  attributes: Record<string, unknown>;
}

const columns = sql`${USER_COLUMNS}, u.is_system_admin AS "isSystemAdmin", u.attributes`;

/** Users as system admins read them. */
@Injectable()
export class UserDirectory {
  constructor(private readonly db: Database) {}

  find(userId: string): Promise<UserRecord | undefined> {
    return this.db.first(sql`SELECT ${columns} FROM ${USERS} WHERE u.id = ${userId}`);
  }

  list(page: PageRequest): Promise<Page<UserRecord>> {
    return pageOf(
      this.db,
      { columns, from: USERS, where: sql`true`, newestBy: ['u.created_at', 'u.id'] },
      page,
    );
  }

  search(q: string, page: PageRequest): Promise<Page<UserRecord>> {
    return matchesOf(
      this.db,
      { columns, from: USERS, id: sql`u.id`, prefixes: userPrefixes(q) },
      page,
    );
  }
}

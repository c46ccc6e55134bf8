import type { User } from '../context/index.js';
import { isoTime, type Prefix, sql } from '../database/index.js';
import { normaliseIdentifier } from './identifiers.js';

/** Users as `u`, with their credential record as `c`. */
export const USERS = sql`(monban.users u JOIN monban.credentials c ON c.user_id = u.id)`;

/** The API's User, from {@link USERS}. */
export const USER_COLUMNS = sql`
  u.id AS "userId", c.id AS "systemUserId", u.email, u.email_verified AS "emailVerified",
  u.username, u.display_name AS "displayName", u.first_name AS "firstName",
  u.last_name AS "lastName", u.department, u.phone_number AS "phoneNumber", u.locale, u.timezone,
  u.is_active AS "isActive", ${isoTime('u.created_at')} AS "createdAt",
  ${isoTime('u.last_login_at')} AS "lastLoginAt"`;

/** A search finds `u` by the start of their address, username or display name. */
export function userPrefixes(typed: string): Prefix[] {
  const identifier = normaliseIdentifier(typed) || typed;
  return [
    { expression: 'u.email', text: identifier },
    { expression: 'u.username', text: identifier },
    { expression: 'lower(u.display_name)', text: typed },
  ];
}

/** Picks the User out of a wider row. */
export const userOf = (row: User): User => ({
  userId: row.userId,
  systemUserId: row.systemUserId,
  email: row.email,
  emailVerified: row.emailVerified,
  username: row.username,
  displayName: row.displayName,
  firstName: row.firstName,
  lastName: row.lastName,
  department: row.department,
  phoneNumber: row.phoneNumber,
  locale: row.locale,
  timezone: row.timezone,
  isActive: row.isActive,
  createdAt: row.createdAt,
  lastLoginAt: row.lastLoginAt,
});

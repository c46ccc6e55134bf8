import { isoTime, sql } from '../database/index.js';

/** Users as `u`, with their credential record as `c`. */
export const USERS = sql`(monban.users u JOIN monban.credentials c ON c.user_id = u.id)`;

/** The API's User, from {@link USERS}. */
export const USER_JSON = sql`json_build_object(
  'userId', u.id, 'systemUserId', c.id, 'email', u.email, 'emailVerified', u.email_verified,
  'username', u.username, 'displayName', u.display_name, 'firstName', u.first_name,
  'lastName', u.last_name, 'department', u.department, 'phoneNumber', u.phone_number,
  'locale', u.locale, 'timezone', u.timezone, 'isActive', u.is_active,
  'createdAt', ${isoTime('u.created_at')}, 'lastLoginAt', ${isoTime('u.last_login_at')})`;

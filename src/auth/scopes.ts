import { MonbanError } from '../http/index.js';

/** The `client_id` of Monban's own sign-in. */
export const OWN_CLIENT_ID = 'monban';

/** `account` opens /users and /auth, `admin` opens /admin, and `api` a host app's routes. */
export const FULL_SCOPE = 'account admin api';

/** For another provider's token. `profile` is the part of `account` that only reads who is calling. */
export const OUTSIDE_SCOPE = 'api profile';

export const allows = (scope: string, needed: string): boolean =>
  ` ${scope} `.includes(` ${needed} `);

/** RFC 6749, section 6: a refresh may ask for less than was granted, and never for more. */
export function narrow(granted: string, requested?: string | null): string {
  if (!requested) return granted;
  const parts = requested.split(/ +/);
  if (!parts.every((part) => allows(granted, part))) {
    throw MonbanError.invalid({ field: 'scope', message: `must be within "${granted}"` });
  }
  return granted
    .split(' ')
    .filter((part) => parts.includes(part))
    .join(' ');
}

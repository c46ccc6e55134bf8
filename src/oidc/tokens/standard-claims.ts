import type { User } from '../../context/index.js';

type Claims = Record<string, (user: User) => string | boolean | null>;

/** OpenID Connect Core, section 5.4, as far as Monban has the data. */
const STANDARD_CLAIMS: Record<string, Claims> = {
  openid: { sub: (user) => user.userId },
  profile: {
    name: (user) => user.displayName,
    given_name: (user) => user.firstName,
    family_name: (user) => user.lastName,
    preferred_username: (user) => user.username,
    locale: (user) => user.locale,
    zoneinfo: (user) => user.timezone,
  },
  email: {
    email: (user) => user.email,
    email_verified: (user) => user.email && user.emailVerified,
  },
  phone: {
    phone_number: (user) => user.phoneNumber,
    // Users type their number, and Monban never proves it.
    phone_number_verified: (user) => (user.phoneNumber ? false : null),
  },
};

export const USER_SCOPES = Object.keys(STANDARD_CLAIMS);

/** For the discovery document. */
export const CLAIMS_BY_SCOPE = {
  ...Object.fromEntries(USER_SCOPES.map((s) => [s, Object.keys(STANDARD_CLAIMS[s] ?? {})])),
  ...{ amr: null, auth_time: null, iss: null, sid: null },
};

/** A claim without a value is left out (section 5.3.2). */
export const standardClaims = (user: User, scopes: string[]): Record<string, unknown> =>
  Object.fromEntries(
    Object.entries(STANDARD_CLAIMS)
      .filter(([scope]) => scopes.includes(scope))
      .flatMap(([, claims]) => Object.entries(claims))
      .map(([name, read]) => [name, read(user)] as const)
      .filter(([, value]) => value !== null),
  );

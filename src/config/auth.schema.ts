import {
  duration,
  flag,
  integer,
  listOf,
  oneOf,
  origin,
  pathPrefix,
  section,
  text,
} from './value-types.js';

// prettier-ignore
export const SIGNING_ALGORITHMS = [
  'ES256', 'ES384', 'ES512',
  'RS256', 'RS384', 'RS512',
  'PS256', 'PS384', 'PS512',
  'HS256', 'HS384', 'HS512',
] as const;
export type SigningAlgorithm = (typeof SIGNING_ALGORITHMS)[number];

export const secretType = () =>
  text().min(32, 'must be 32 characters or more; make one with `openssl rand -base64 32`');

export const authSchema = section({
  method: oneOf(['jwt', 'session']).default('jwt'),
  secret: secretType().optional(),
  previousSecrets: listOf(secretType()).default([]),
  jwt: section({
    enabled: flag().optional(),
    algorithm: oneOf(SIGNING_ALGORITHMS).default('ES256'),
    keyFile: text().optional(),
    accessTtl: duration().prefault('15m'),
    maxAge: duration().prefault('1h'),
    rotateEvery: duration({ min: 0 }).prefault('90d'),
    audience: text().optional(),
    claims: listOf(oneOf(['plan', 'client'])).default([]),
  }),
  refresh: section({
    ttl: duration().prefault('14d'),
    grace: duration({ min: 0 }).prefault('30s'),
    maxCount: integer(1).optional(),
    inBody: oneOf(['auto', 'always', 'never']).default('auto'),
  }),
  session: section({
    idleTtl: duration().prefault('14d'),
    maxTtl: duration().prefault('90d'),
  }),
  cookie: section({
    sameSite: oneOf(['lax', 'strict', 'none']).default('lax'),
    domain: text()
      .regex(/^\.?[a-z0-9]+([.-]+[a-z0-9]+)*$/i, 'must be a domain such as example.com')
      .optional(),
    path: pathPrefix().optional(),
  }),
  signup: oneOf(['open', 'verified', 'closed']).default('open'),
  guestMode: flag().default(false),
  password: section({
    cost: integer(4, 20).default(12),
    maxQueue: integer(0).default(100),
  }),
  otp: section({
    digits: integer(6, 10).default(6),
    ttl: duration().prefault('5m'),
    attempts: integer(1).default(3),
    resendAfter: duration({ min: 0 }).prefault('60s'),
    dailySends: integer(1).default(10),
    dailyGuesses: integer(1).default(20),
  }),
  mfa: section({
    attempts: integer(1).default(5),
    dailyGuesses: integer(1).default(30),
  }),
  passkeys: section({
    rpId: text()
      .regex(/^([a-z0-9-]+\.)*[a-z][a-z0-9-]*$/, 'must be a domain such as example.com')
      .optional(),
    origins: listOf(origin()).default([]),
  }),
  resetTtl: duration().prefault('30m'),
  invitationTtl: duration().prefault('7d'),
  recentSignIn: duration({ min: 0 }).prefault('10m'),
  lockout: section({
    attempts: integer(1).default(10),
    duration: duration().prefault('15m'),
  }),
});

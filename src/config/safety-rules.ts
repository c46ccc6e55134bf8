import { type ConfigProblem, problemWith } from './config.error.js';
import type { Settings } from './settings.schema.js';

interface Rule {
  setting: string;
  /** Another setting that `brokenBy` reads. */
  dependsOn?: string;
  brokenBy(settings: Settings): boolean;
  fix: string;
}

/** Browsers offer a passkey only to pages on its own domain or below it. */
function strayFromRpId({ auth, publicUrl = 'http://localhost' }: Settings, origins = [publicUrl]) {
  const rpId = auth.passkeys.rpId ?? new URL(publicUrl).hostname;
  return origins.some((origin) => !`.${new URL(origin).hostname}`.endsWith(`.${rpId}`));
}

const ALWAYS: Rule[] = [
  {
    setting: 'auth.jwt.enabled',
    dependsOn: 'auth.method',
    brokenBy: ({ auth }) => auth.method === 'jwt' && auth.jwt.enabled === false,
    fix: 'is false while auth.method is jwt; remove it, or set auth.method to session',
  },
  {
    setting: 'auth.cookie.sameSite',
    dependsOn: 'publicUrl',
    brokenBy: ({ auth, publicUrl = 'http://localhost' }) =>
      auth.cookie.sameSite === 'none' &&
      !/^(https:|http:\/\/(localhost|127\.0\.0\.1|\[::1\])(:|$))/.test(publicUrl),
    fix: 'is none, which browsers accept only over https; give publicUrl an https address',
  },
  {
    setting: 'auth.passkeys.rpId',
    dependsOn: 'publicUrl',
    brokenBy: (settings) => settings.auth.passkeys.origins.length === 0 && strayFromRpId(settings),
    fix: 'must be the host of publicUrl or a parent domain of it',
  },
  {
    setting: 'auth.passkeys.origins',
    dependsOn: 'publicUrl',
    brokenBy: (settings) => strayFromRpId(settings, settings.auth.passkeys.origins),
    fix: 'must all be within auth.passkeys.rpId; set that to the domain that they share',
  },
];

const IN_PRODUCTION: Rule[] = [
  {
    setting: 'auth.secret',
    brokenBy: ({ auth }) => !auth.secret,
    fix: 'is needed in production; make one with `openssl rand -base64 32`',
  },
  {
    setting: 'database.url',
    brokenBy: ({ database }) => !database.url,
    fix: 'is needed in production; set it to postgres://user:password@host/database',
  },
  {
    setting: 'smtp.url',
    brokenBy: ({ smtp }) => !smtp.url,
    fix: 'is needed in production; set it to smtps://user:password@host',
  },
  {
    setting: 'publicUrl',
    brokenBy: ({ publicUrl }) => !publicUrl?.startsWith('https://'),
    fix: 'must be https in production; set it to the address that users reach',
  },
  {
    setting: 'auth.jwt.algorithm',
    brokenBy: ({ auth }) => auth.jwt.algorithm.startsWith('HS'),
    fix: 'cannot be an HS algorithm in production, as whoever verifies could also sign; use ES256',
  },
  {
    setting: 'auth.password.cost',
    brokenBy: ({ auth }) => auth.password.cost < 10,
    fix: 'must be 10 or more in production; remove it to get 12',
  },
  {
    setting: 'auth.guestMode',
    brokenBy: ({ auth }) => auth.guestMode,
    fix: 'is refused in production; remove it',
  },
  {
    setting: 'admin.password',
    dependsOn: 'admin.email',
    brokenBy: ({ admin }) => Boolean(admin.email) !== Boolean(admin.password),
    fix: 'and admin.email go together in production; set both, or run `monban admin create`',
  },
];

/**
 * Finds settings that are well-formed but contradict each other or are unsafe in production.
 * @param unread settings whose given value was malformed, so that no rule can judge them.
 */
export function findUnsafeSettings(
  settings: Settings,
  production: boolean,
  unread: readonly string[],
): ConfigProblem[] {
  return [...ALWAYS, ...(production ? IN_PRODUCTION : [])]
    .filter(
      ({ setting, dependsOn = setting }) =>
        !unread.includes(setting) && !unread.includes(dependsOn),
    )
    .filter((rule) => rule.brokenBy(settings))
    .map(({ setting, fix }) => problemWith(setting, fix));
}

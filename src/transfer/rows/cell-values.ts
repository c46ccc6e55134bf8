import type { Role } from '../../context/index.js';
import { spelling } from './columns.js';

/** Spreadsheets save these in the language of their menus. `x` is a tick to some, a cross to others. */
const YES =
  'true t yes y on 1 ✓ ✔ wahr ja vrai oui verdadero sí si vero verdadeiro sim waar はい ○';
const NO = 'false f no n off 0 falsch nein nee faux non falso não onwaar いいえ ×';
const TRUTHS = new Map([
  ...YES.split(' ').map((word) => [word, true] as const),
  ...NO.split(' ').map((word) => [word, false] as const),
]);

/** Anything that is not plainly one or the other comes back as it is, and is then refused. */
export function truthOf(value: unknown): unknown {
  if (typeof value !== 'string' && typeof value !== 'number') return value;
  const word = String(value).normalize('NFKC').trim().toLowerCase();
  return TRUTHS.get(word.replace(/^([01])[.,]0+$/, '$1')) ?? value;
}

const ROLE_NAMES = new Map<string, Role>([
  ['viewer', 'ROLE_VIEWER'],
  ['readonly', 'ROLE_VIEWER'],
  ['user', 'ROLE_USER'],
  ['member', 'ROLE_USER'],
  ['tenantadmin', 'ROLE_TENANT_ADMIN'],
  ['admin', 'ROLE_TENANT_ADMIN'],
  ['administrator', 'ROLE_TENANT_ADMIN'],
  ['owner', 'ROLE_TENANT_ADMIN'],
  ['systemadmin', 'ROLE_SYSTEM_ADMIN'],
]);

/** `ROLE_TENANT_ADMIN`, `Tenant admin` and `admin` are one role. */
export const roleNamed = (name: string): Role | undefined =>
  ROLE_NAMES.get(spelling(name).replace(/^role/, ''));

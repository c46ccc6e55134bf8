import { importHash, UnusableHashError } from '../../auth/index.js';
import type { TenantRole } from '../../context/index.js';
import { roleNamed, truthOf } from './cell-values.js';
import { spelling } from './columns.js';
import type { NamedRow } from './named-row.js';
import { checkFields, type UserRow } from './user-row.js';

export interface ReadingRules {
  ownCost: number;
  /** By the spelling of the file's name for it. */
  roles: ReadonlyMap<string, TenantRole>;
  dropBadHashes: boolean;
}

/** A row whose cells have slipped may have its hash in any column. */
const looksLikeHash = (value: unknown) =>
  typeof value === 'string' && /\$(2[a-z]\$|argon2)|pbkdf2[-_:$]/.test(value);

function roleOf({ fields: { role, tenant } }: NamedRow, rules: ReadingRules, row: UserRow) {
  if (role === undefined) return 'ROLE_USER';
  const name = typeof role === 'string' ? role : '';
  const meant = rules.roles.get(spelling(name)) ?? roleNamed(name);
  if (meant === 'ROLE_SYSTEM_ADMIN') {
    row.problems.push('role is system admin, which no file grants; use `monban admin create`');
  } else if (!meant) {
    const shown = /^[\p{L}\p{N} _-]{1,30}$/u.test(name) ? name : 'NAME';
    row.problems.push(`role must be viewer, user or admin; say which with --role "${shown}=user"`);
  } else if (meant !== 'ROLE_USER' && tenant === undefined) {
    row.problems.push('role needs a tenant; add that column, or name one with --tenant');
  } else return meant;
  return 'ROLE_USER';
}

function hashOf({ fields, hashProblem }: NamedRow, rules: ReadingRules, row: UserRow) {
  const { passwordHash } = fields;
  try {
    if (hashProblem) throw new UnusableHashError(hashProblem);
    if (passwordHash === undefined) return undefined;
    return importHash(typeof passwordHash === 'string' ? passwordHash.trim() : '', rules.ownCost);
  } catch (error) {
    if (!(error instanceof UnusableHashError)) throw error;
    const why = `passwordHash ${error.message}`;
    if (rules.dropBadHashes) row.notes.push(`has no password, since ${why}`);
    else row.problems.push(`${why}; --drop-bad-hashes imports the user without it`);
    return undefined;
  }
}

function hasSecondFactor(value: unknown): boolean {
  if (Array.isArray(value)) return value.length > 0;
  return value !== undefined && value !== '[]' && truthOf(value) !== false;
}

/** Checks a row by itself, with no look at other rows or at the database. */
export function readRow(named: NamedRow, rules: ReadingRules): UserRow {
  const row: UserRow = { place: named.place, problems: [], notes: [...named.notes], person: {} };
  if (named.problem) return { ...row, problems: [named.problem] };
  if (!named.key) row.problems.push('needs an email or a username');

  const { passwordHash, role, userId, secondFactor, ...given } = named.fields;
  for (const field of ['emailVerified', 'isActive', 'blocked'] as const) {
    given[field] = truthOf(given[field]);
  }
  for (const [field, value] of Object.entries(given)) {
    if (looksLikeHash(value)) row.problems.push(`${field} holds a password hash`);
    else if (typeof value === 'string' && value.includes('\uFFFD')) {
      row.problems.push(`${field} has bytes that are not text; name the right --encoding`);
    }
  }
  const { fields, errors } = checkFields(given);
  row.problems.push(...errors.map(({ field, message }) => `${field} ${message}`));

  const { blocked, tenant, tenantName, ...person } = fields ?? {};
  if (blocked) person.isActive = false;
  row.person = {
    ...person,
    userId: userId as string | undefined,
    passwordHash: hashOf(named, rules, row),
  };
  const meant = roleOf(named, rules, row);
  if (tenant) row.membership = { tenant, tenantName, role: meant };
  if (hasSecondFactor(secondFactor))
    row.notes.push('had a second factor, which is not carried over');
  return row;
}

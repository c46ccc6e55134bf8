import { isUuid } from '../../http/index.js';
import { looksLikeEmail, normaliseIdentifier } from '../../users/index.js';
import type { SourceRow } from '../files/source-row.js';
import { auth0 } from './auth0.js';
import type { Columns, FieldName } from './columns.js';
import type { Translation } from './dialect.js';
import { keycloak } from './keycloak.js';

type Fields = Partial<Record<FieldName, unknown>>;

/** A row under Monban's names for its fields, with its values still unchecked. */
export interface NamedRow {
  place: string;
  /** The same in every row that is about one user. */
  key?: string;
  /** A service account is not. */
  isPerson: boolean;
  fields: Fields;
  problem?: string;
  hashProblem?: string;
  notes: string[];
  gap?: string;
}

const identifierIn = (value: unknown) =>
  typeof value === 'string' ? normaliseIdentifier(value) : undefined;

/** Elsewhere a username may be an address. Here that is what `email` is for. */
function settleUsername(fields: Fields, notes: string[]): void {
  const username = identifierIn(fields.username);
  if (!username || !looksLikeEmail(username)) return;
  if (fields.email === undefined) fields.email = username;
  else if (identifierIn(fields.email) !== username) notes.push('loses a username that has an @');
  fields.username = undefined;
}

export function nameRow(row: SourceRow, columns: Columns, file?: string): NamedRow {
  const place = `${file ? `${file}, ` : ''}line ${row.line}${row.item ? `, user ${row.item}` : ''}`;
  if ('problem' in row)
    return { place, isPerson: true, fields: {}, problem: row.problem, notes: [] };

  const translation: Translation = keycloak(row.values) ?? auth0(row.values) ?? row;
  const { values, hashProblem, gap, notes = [] } = translation;
  const fields = columns.pick(values ?? {});
  // JSON may have a number where text is meant.
  for (const field of ['username', 'tenant', 'phoneNumber'] as const) {
    if (Number.isSafeInteger(fields[field])) fields[field] = String(fields[field]);
  }
  settleUsername(fields, notes);
  fields.tenant ??= fields.tenantName;
  // An id of another shape, such as Auth0's, cannot be kept.
  const id = identifierIn(fields.userId);
  const userId = isUuid(id) ? id : undefined;
  fields.userId = userId;

  const key = identifierIn(fields.email) ?? identifierIn(fields.username) ?? userId;
  return { place, key, isPerson: values !== undefined, fields, hashProblem, notes, gap };
}

import { LRUCache } from 'lru-cache';
import type { TenantRole } from '../../context/index.js';
import {
  BooleanField,
  type FieldError,
  MonbanError,
  parseInput,
  TextField,
} from '../../http/index.js';
import { EmailField, NAME_LENGTH, ProfileChanges } from '../../users/index.js';

/** What a file says of a user is held to the rules for what an admin types. */
export class UserFields extends ProfileChanges {
  @EmailField({ optional: true }) email?: string;
  @BooleanField({ optional: true }) emailVerified?: boolean;
  @BooleanField({ optional: true }) isActive?: boolean;
  @BooleanField({ optional: true }) blocked?: boolean;
  @TextField(NAME_LENGTH, { optional: true }) department?: string;
  @TextField(NAME_LENGTH, { optional: true }) tenant?: string;
  @TextField(NAME_LENGTH, { optional: true }) tenantName?: string;
}

export type Person = Omit<UserFields, 'blocked' | 'tenant' | 'tenantName'> & {
  userId?: string;
  /** As it is stored. */
  passwordHash?: string;
};

export interface WantedMembership {
  /** A slug, an id or a name. */
  tenant: string;
  tenantName?: string;
  role: TenantRole;
}

/** A row that has been read. One with problems has nothing else to rely on. */
export interface UserRow {
  /** Such as `line 7`. */
  place: string;
  problems: string[];
  notes: string[];
  person: Person;
  membership?: WantedMembership;
}

function check(given: object): { fields?: UserFields; errors: FieldError[] } {
  try {
    return { fields: parseInput(UserFields, given), errors: [] };
  } catch (error) {
    if (error instanceof MonbanError) return { errors: error.fieldErrors };
    throw error;
  }
}

/** Asking `Intl` about a time zone costs more than all the rest of a row, and files repeat a few. */
const zoneChecks = new LRUCache<string, ReturnType<typeof check>>({
  max: 1000,
  memoMethod: (timezone) => check({ timezone }),
});

export function checkFields({ timezone, ...given }: Record<string, unknown>) {
  if (typeof timezone !== 'string') return check({ ...given, timezone });
  const [{ fields, errors }, zone] = [check(given), zoneChecks.memo(timezone)];
  if (fields) fields.timezone = zone.fields?.timezone;
  return { fields, errors: [...errors, ...zone.errors] };
}

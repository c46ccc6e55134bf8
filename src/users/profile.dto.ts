import { ApiProperty } from '@nestjs/swagger';
import { type Principal, type Role, ROLES, Tenant, User } from '../context/index.js';
import { Field, type FieldOptions, matching, TextField } from '../http/index.js';
import { UsernameField } from './identifiers.js';

export class Profile extends User {
  @ApiProperty({ type: Tenant, nullable: true }) currentTenant!: Tenant | null;
  @ApiProperty({ enum: ROLES, isArray: true }) roles!: Role[];
}

/** Not a spread, which V8 runs several times slower when properties follow it. */
export const profileOf = ({ user, tenant, roles }: Principal): Profile =>
  Object.assign({}, user, { currentTenant: tenant, roles });

/** `Intl` throws for a name that it does not know. */
function attempt<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

const canonicalLocale = (tag: string) =>
  attempt(() => Intl.getCanonicalLocales(tag.trim().replaceAll('_', '-'))[0]);

export const LocaleField = (options?: FieldOptions) =>
  Field(
    {
      schema: { type: String, example: 'ja-JP' },
      normalise: (tag) => canonicalLocale(tag) ?? tag,
      accepts: (value) =>
        matching(/^[a-z]{2,3}(-[\w-]{1,31})?$/)(value) && !!canonicalLocale(value),
      expected: 'a language tag such as en or ja-JP',
    },
    options,
  );

const TimeZoneField = (options?: FieldOptions) =>
  Field(
    {
      schema: { type: String, example: 'Asia/Tokyo' },
      normalise: (name) => name.trim(),
      accepts: (value) =>
        matching(/^[A-Za-z][\w/+-]{1,63}$/)(value) &&
        !!attempt(() => new Intl.DateTimeFormat('en', { timeZone: value })),
      expected: 'a time zone such as UTC or Asia/Tokyo',
    },
    options,
  );

const PhoneField = (options?: FieldOptions) =>
  Field(
    {
      schema: { type: String, example: '+81 3 1234 5678' },
      normalise: (number) => number.normalize('NFKC').trim() || null,
      accepts: matching(/^(?=.*\d)\+?[\d ().-]{3,31}$/),
      expected: 'a phone number such as +81 3 1234 5678',
    },
    options,
  );

export const NAME_LENGTH = 200;

/** What users may change about themselves. */
export class ProfileChanges {
  @UsernameField({ nullable: true }) username?: string | null;
  @TextField(NAME_LENGTH, { optional: true }) displayName?: string;
  @TextField(NAME_LENGTH, { nullable: true }) firstName?: string | null;
  @TextField(NAME_LENGTH, { nullable: true }) lastName?: string | null;
  @PhoneField({ nullable: true }) phoneNumber?: string | null;
  @LocaleField({ optional: true }) locale?: string;
  @TimeZoneField({ optional: true }) timezone?: string;
}

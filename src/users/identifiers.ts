import { domainToUnicode } from 'node:url';
import { isEmail } from 'class-validator';
import { Field, type FieldOptions, matching } from '../http/index.js';

/** Zero-width and direction marks, which come along when text is copied from a page or a mail. */
const INVISIBLE = /\p{Default_Ignorable_Code_Point}/gu;
/** RFC 5321, section 4.5.3.1.3. */
const MAX_EMAIL_LENGTH = 254;

/**
 * The one spelling of an email address or username that is stored, compared and counted. Case,
 * surrounding space, full-width letters and Punycode make no difference.
 */
export function normaliseIdentifier(typed: string): string {
  const text = typed
    .replace(INVISIBLE, '')
    .normalize('NFKC')
    .trim()
    .toLowerCase()
    .normalize('NFKC');
  return text.replace(/(?<=@)[^@]*$/, (domain) =>
    domain.includes('xn--') ? domainToUnicode(domain) || domain : domain,
  );
}

/** A username has no `@`, so an identifier is never both. */
export const looksLikeEmail = (identifier: string): boolean => identifier.includes('@');

export const EmailField = (options?: FieldOptions) =>
  Field(
    {
      schema: { type: String, format: 'email', maxLength: MAX_EMAIL_LENGTH },
      normalise: normaliseIdentifier,
      // A quoted local part may hold spaces, commas and brackets, which mail headers would misread.
      accepts: (value) => matching(/^[^\s"\p{C}]+$/u)(value) && isEmail(value),
      expected: 'an email address',
    },
    options,
  );

export const UsernameField = (options?: FieldOptions) =>
  Field(
    {
      schema: { type: String, minLength: 1, maxLength: 64 },
      normalise: normaliseIdentifier,
      accepts: matching(/^[\p{L}\p{N}_][\p{L}\p{M}\p{N}._+-]{0,63}$/u),
      expected: '1 to 64 letters, digits, dots, hyphens or underscores, with no @',
    },
    options,
  );

/** An address or a username at sign-in, where a misspelt one is simply an unknown account. */
export const IdentifierField = (options?: FieldOptions) =>
  Field(
    {
      schema: { type: String, maxLength: MAX_EMAIL_LENGTH },
      normalise: normaliseIdentifier,
      accepts: matching(new RegExp(`^.{1,${MAX_EMAIL_LENGTH}}$`, 'su')),
      expected: 'an email address or a username',
    },
    options,
  );

import { applyDecorators } from '@nestjs/common';
import { ApiProperty, type ApiPropertyOptions } from '@nestjs/swagger';
import { Transform } from 'class-transformer';
import { ValidateBy, ValidateIf } from 'class-validator';

export interface FieldOptions {
  /** May be left out. */
  optional?: boolean;
  /** May be left out or `null`. */
  nullable?: boolean;
  description?: string;
}

interface FieldType {
  /** How the OpenAPI document describes the value. */
  schema: ApiPropertyOptions;
  /** Cleans a value that arrived as text, before it is checked. */
  normalise?: (text: string) => unknown;
  accepts: (value: unknown) => boolean;
  /** Completes "must be …". */
  expected: string;
}

/** Declares an input field once, for normalising, validation and the OpenAPI document. */
export function Field(type: FieldType, options: FieldOptions = {}): PropertyDecorator {
  const { nullable = false, optional = nullable, description } = options;
  const { schema, normalise, accepts, expected } = type;
  return applyDecorators(
    ApiProperty({ ...schema, required: !optional, nullable, description } as ApiPropertyOptions),
    Transform(({ value }: { value: unknown }) =>
      normalise && typeof value === 'string' ? normalise(value) : value,
    ),
    ValidateIf((_, value) => !(optional && value === undefined) && !(nullable && value === null)),
    ValidateBy({
      name: 'field',
      validator: {
        validate: accepts,
        defaultMessage: (check) =>
          check?.value === undefined ? 'is required' : `must be ${expected}`,
      },
    }),
  );
}

export const matching =
  (pattern: RegExp) =>
  (value: unknown): value is string =>
    typeof value === 'string' && pattern.test(value);

export const isUuid = matching(/^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i);

/** Spaces, invisible marks, dashes, and the minus and long-vowel signs that a Japanese keyboard gives for one. */
const SEPARATORS = /[\s\p{Default_Ignorable_Code_Point}\p{Pd}\u2212\u30fc]/gu;

/** A code as it was meant, however it was pasted or typed. */
export const withoutSeparators = (text: string): string =>
  text.normalize('NFKC').replace(SEPARATORS, '');

/** One line of text, trimmed. Where `null` is allowed, a blank means `null`. */
export const TextField = (maxLength: number, options: FieldOptions = {}) =>
  Field(
    {
      schema: { type: String, minLength: 1, maxLength },
      normalise: (text) => text.normalize('NFC').trim() || (options.nullable ? null : ''),
      accepts: matching(new RegExp(`^[^\\p{Cc}\\p{Zl}\\p{Zp}]{1,${maxLength}}$`, 'u')),
      expected: `one line of text, 1 to ${maxLength} characters long`,
    },
    options,
  );

/** A token or secret. Any text passes: whether it is a real one is for its route to answer. */
export const TokenField = (options?: FieldOptions) =>
  Field(
    {
      schema: { type: String },
      normalise: (text) => text.trim(),
      accepts: (value) => typeof value === 'string' && value !== '',
      expected: 'text',
    },
    options,
  );

export const UuidField = (options?: FieldOptions) =>
  Field(
    {
      schema: { type: String, format: 'uuid' },
      normalise: (text) => text.trim().toLowerCase(),
      accepts: isUuid,
      expected: 'a UUID',
    },
    options,
  );

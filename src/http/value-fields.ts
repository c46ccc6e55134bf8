import { isIP } from 'node:net';
import { applyDecorators, type Type as Class } from '@nestjs/common';
import { Transform, Type } from 'class-transformer';
import { isObject, ValidateNested } from 'class-validator';
import ipaddr from 'ipaddr.js';
import { z } from 'zod';
import { Field, type FieldOptions, matching } from './fields.js';

export const BooleanField = (options?: FieldOptions) =>
  Field(
    {
      schema: { type: Boolean },
      accepts: (value) => typeof value === 'boolean',
      expected: 'true or false',
    },
    options,
  );

export const ChoiceField = (choices: readonly string[], options?: FieldOptions) =>
  Field(
    {
      schema: { type: String, enum: [...choices] },
      accepts: (value) => choices.includes(value as string),
      expected: `one of ${choices.join(', ')}`,
    },
    options,
  );

/** Digits pass too, since a query string has no numbers. */
export const IntegerField = (minimum: number, maximum: number, options?: FieldOptions) =>
  Field(
    {
      schema: { type: 'integer', minimum, maximum },
      normalise: (text) => (/^\d+$/.test(text) ? Number(text) : text),
      accepts: (value) =>
        Number.isInteger(value) && Number(value) >= minimum && Number(value) <= maximum,
      expected: `a whole number from ${minimum} to ${maximum}`,
    },
    options,
  );

const isoTime = z.union([z.iso.date(), z.iso.datetime({ offset: true })]);
const isTime = (value: unknown): value is string => isoTime.safeParse(value).success;

/** Normalised to UTC. A date alone is its midnight in UTC; a time without an offset is refused. */
export const TimeField = (options?: FieldOptions) =>
  Field(
    {
      schema: { type: String, format: 'date-time' },
      normalise: (text) => {
        // An offset's `+` arrives as a space from a query string that was not escaped.
        const time = text.trim().replace(/ (?=\d\d:\d\d$)/, '+');
        return isTime(time) ? new Date(time).toISOString() : time;
      },
      accepts: (value) => isTime(value) && matching(/^[1-9]/)(value),
      expected: 'a time such as 2030-01-31T09:00:00Z, or a date',
    },
    options,
  );

const isAddress = (value: unknown): value is string =>
  typeof value === 'string' && isIP(value) !== 0 && ipaddr.isValid(value);

/** Spelt as a client's address is. */
export const IpField = (options?: FieldOptions) =>
  Field(
    {
      schema: { type: String, example: '203.0.113.7' },
      normalise: (text) => (isAddress(text.trim()) ? ipaddr.process(text.trim()).toString() : text),
      accepts: isAddress,
      expected: 'an IP address',
    },
    options,
  );

/** An object with the fields of another class. */
export const NestedField = (shape: Class<object>, options?: FieldOptions) =>
  applyDecorators(
    Field({ schema: { type: shape }, accepts: isObject, expected: 'an object' }, options),
    Type(() => shape),
    ValidateNested(),
  );

/** An object with keys of the caller's choosing. */
export const RecordField = (
  accepts: (record: Record<string, unknown>) => boolean,
  expected: string,
  options?: FieldOptions,
) =>
  applyDecorators(
    Field(
      {
        schema: { type: Object, additionalProperties: true },
        accepts: (value) => isObject<Record<string, unknown>>(value) && accepts(value),
        expected,
      },
      options,
    ),
    // As it was sent: class-transformer's copy drops keys such as `valueOf`.
    Transform(({ obj, key }) => (obj as Record<string, unknown>)[key]),
  );

import { applyDecorators } from '@nestjs/common';
import { Transform } from 'class-transformer';
import { Field, type FieldOptions, matching } from '../../http/index.js';

const MAX_ITEMS = 200;

/** RFC 6749, section 3.3. */
export const isScopeToken = matching(/^[\x21\x23-\x5b\x5d-\x7e]{1,128}$/);

/** It is compared letter by letter, and need not be a URL. */
export const isAudience = matching(/^[^\s\p{C}]{1,255}$/u);

/** A list of text, without repeats. */
export const ListField = (
  accepts: (item: unknown) => boolean,
  items: string,
  options?: FieldOptions,
) =>
  applyDecorators(
    Field(
      {
        schema: { type: [String], maxItems: MAX_ITEMS },
        accepts: (list) => Array.isArray(list) && list.length <= MAX_ITEMS && list.every(accepts),
        expected: `a list of up to ${MAX_ITEMS} ${items}`,
      },
      options,
    ),
    Transform(({ value }: { value: unknown }) =>
      Array.isArray(value) ? [...new Set<unknown>(value)] : value,
    ),
  );

export const ChoicesField = (choices: readonly string[], options?: FieldOptions) =>
  ListField((item) => choices.includes(item as string), `of ${choices.join(', ')}`, options);

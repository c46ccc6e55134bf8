import type { Type } from '@nestjs/common';
import { ApiProperty, ApiSchema } from '@nestjs/swagger';
import { type CursorKind, isCursor } from '../database/index.js';
import { Field, matching } from './fields.js';
import { MonbanError } from './monban.error.js';
import { Maybe } from './output.js';
import { IntegerField } from './value-fields.js';

export const DEFAULT_LIMIT = 50;

const EXPECTED_CURSOR = 'the nextCursor of a page of this list';

export const LimitField = () =>
  IntegerField(1, 200, { optional: true, description: `${DEFAULT_LIMIT} if left out` });

export const CursorField = (...kinds: CursorKind[]) =>
  Field(
    {
      schema: { type: String },
      normalise: (text) => text || undefined,
      accepts: (value) => kinds.some((kind) => isCursor(value, kind)),
      expected: EXPECTED_CURSOR,
    },
    { optional: true },
  );

/** For a route with several kinds of cursor, once it knows which it needs. */
export function assertCursor(cursor: string | undefined, kind: CursorKind): void {
  if (cursor === undefined || isCursor(cursor, kind)) return;
  throw MonbanError.invalid({ field: 'cursor', message: `must be ${EXPECTED_CURSOR}` });
}

export class PageQuery {
  @LimitField() limit: number = DEFAULT_LIMIT;
  @CursorField('uuid') cursor?: string;
}

export class SearchQuery extends PageQuery {
  @Field(
    {
      schema: { type: String, maxLength: 254 },
      // An empty search box is no filter.
      normalise: (text) => text.normalize('NFC').trim() || undefined,
      accepts: matching(/^.{1,254}$/su),
      expected: 'text of at most 254 characters',
    },
    { optional: true, description: 'The start of a name, in any case' },
  )
  q?: string;
}

/** Describes a page of items in the OpenAPI document. */
export function PageOf(item: Type): Type {
  @ApiSchema({ name: `${item.name}Page` })
  class Page {
    @ApiProperty({ type: [item] }) items!: unknown[];
    @Maybe({ description: 'null on the last page' }) nextCursor!: string | null;
  }
  return Page;
}

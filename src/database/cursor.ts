const UUID = '[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}';

/** Where a page ended. Times are in microseconds, which a `Date` would round. */
const POSITIONS = {
  /** A time and an id. */
  uuid: new RegExp(`^-?\\d{1,16} ${UUID}$`),
  bigint: /^-?\d{1,16} \d{1,18}$/,
  /** Which field of a search matched, an id, and the field's text. */
  match: new RegExp(`^\\d ${UUID} [^\\0]+$`),
};
export type CursorKind = keyof typeof POSITIONS;

export interface Page<Item> {
  items: Item[];
  nextCursor: string | null;
}

export interface PageRequest {
  limit: number;
  /** One that has passed {@link isCursor}. */
  cursor?: string;
}

export type Positioned<Row> = Row & { position: string };

export const positionOf = (cursor: string): string => Buffer.from(cursor, 'base64url').toString();

export const isCursor = (value: unknown, kind: CursorKind): boolean =>
  typeof value === 'string' && POSITIONS[kind].test(positionOf(value));

/** @param rows more than `limit` of them if there is a next page. */
export function toPage<Row>(rows: Positioned<Row>[], limit: number): Page<Row> {
  const last = rows.length > limit ? rows[limit - 1] : undefined;
  return {
    items: rows.slice(0, limit).map(({ position, ...item }) => item as Row),
    nextCursor: last ? Buffer.from(last.position).toString('base64url') : null,
  };
}

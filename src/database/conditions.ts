import sql, { join, raw, type Sql } from 'sql-template-tag';

/** `undefined` and `''` stand for a filter that was not asked for. */
export const allOf = (...conditions: (Sql | undefined | '')[]): Sql =>
  join([sql`true`, ...conditions.filter(Boolean)], ' AND ');

/** No condition if there is no value. */
export const equals = (column: string, value: string | undefined): Sql | undefined =>
  value === undefined ? undefined : sql`${raw(column)} = ${value}`;

export interface Prefix {
  /** Lower-case. */
  expression: string;
  /** In any case. `%` and `_` mean themselves. */
  text: string;
}

const startsWith = ({ expression, text }: Prefix) =>
  sql`${raw(expression)} LIKE lower(${`${text.replace(/[\\%_]/g, '\\$&')}%`})`;

export const startsWithAny = (prefixes: Prefix[]): Sql =>
  sql`(${join([sql`false`, ...prefixes.map(startsWith)], ' OR ')})`;

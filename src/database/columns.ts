import sql, { join, raw, type Sql } from 'sql-template-tag';

/** Maps the fields that may be written to their columns. Nothing else reaches a statement as a name. */
export type ColumnMap<Values> = Record<keyof Values, string>;

function given<Values extends object>(columns: ColumnMap<Values>, values: Values) {
  return (Object.keys(columns) as (keyof Values)[])
    .filter((field) => values[field] !== undefined)
    .map((field) => ({ column: raw(columns[field]), value: values[field] }));
}

/** `(a, b) VALUES ($1, $2)` for the fields that are given; the rest take the table's defaults. */
export function insertionOf<Values extends object>(
  columns: ColumnMap<Values>,
  values: Values,
): Sql {
  const fields = given(columns, values);
  const names = fields.map(({ column }) => column);
  return sql`(${join(names)}) VALUES (${join(fields.map(({ value }) => value))})`;
}

/** `a = $1, b = $2` for the fields that are given, or `undefined` if none is. */
export function assignmentsOf<Values extends object>(columns: ColumnMap<Values>, values: Values) {
  const assignments = given(columns, values).map(({ column, value }) => sql`${column} = ${value}`);
  return assignments.length > 0 ? join(assignments) : undefined;
}

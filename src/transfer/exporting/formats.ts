import { type Options, stringify } from 'csv-stringify/sync';
import { cellOf } from '../files/cells.js';
import type { FieldName } from '../rows/columns.js';

// prettier-ignore
const EXPORTED = [
  'email', 'username', 'displayName', 'emailVerified', 'passwordHash', 'tenant', 'role',
  'tenantName', 'isActive', 'firstName', 'lastName', 'department', 'phoneNumber', 'locale',
  'timezone', 'userId', 'secondFactor',
] as const satisfies FieldName[];

export type ExportedRow = Record<(typeof EXPORTED)[number], string | boolean | null>;

interface Format {
  start: string;
  page(rows: ExportedRow[], isFirst: boolean): string;
  end: string;
}

const CSV: Options = {
  columns: [...EXPORTED],
  record_delimiter: 'windows',
  cast: { string: cellOf, boolean: String },
  // Some spreadsheets also split at `;` or a tab, where a formula could then start.
  quoted_match: /[;\t\r\n]/,
};

const jsonOf = (row: ExportedRow) => JSON.stringify(row, [...EXPORTED]);

export const FORMATS = {
  csv: {
    // Excel reads a file as UTF-8 only if it starts with a byte order mark.
    start: `\uFEFF${EXPORTED.join()}\r\n`,
    page: (rows) => stringify(rows, CSV),
    end: '',
  },
  json: {
    start: '[',
    page: (rows, isFirst) => `${isFirst ? '' : ','}\n${rows.map(jsonOf).join(',\n')}`,
    end: '\n]\n',
  },
  jsonl: { start: '', page: (rows) => `${rows.map(jsonOf).join('\n')}\n`, end: '' },
} satisfies Record<string, Format>;

export type FormatName = keyof typeof FORMATS;

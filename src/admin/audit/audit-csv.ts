import { Readable } from 'node:stream';
import { type Options, stringify } from 'csv-stringify/sync';
import type { AuditEntry } from '../../audit/index.js';
import type { Page } from '../../database/index.js';

// prettier-ignore
const COLUMNS: (keyof AuditEntry)[] = [
  'id', 'at', 'type', 'outcome', 'reason', 'userId', 'actorId', 'tenantId', 'sessionId',
  'authMethod', 'requestId', 'email', 'ip', 'userAgent', 'details',
];

const FORMAT: Options = {
  columns: COLUMNS,
  record_delimiter: 'windows',
  // Anyone can put text in the log, as a user agent, and a spreadsheet would run a formula in it.
  escape_formulas: true,
  // Some spreadsheets also split at `;` or a tab, where a formula could then start.
  quoted_match: /[;\t\r\n]/,
};

/** Fetches the next page only when the reader has taken the one before. */
export function csvOf(
  first: Page<AuditEntry>,
  read: (cursor: string) => Promise<Page<AuditEntry>>,
): Readable {
  async function* chunks() {
    // Excel reads a file as UTF-8 only if it starts with a byte order mark.
    yield stringify(first.items, { ...FORMAT, bom: true, header: true });
    for (let page = first; page.nextCursor;) {
      page = await read(page.nextCursor);
      yield stringify(page.items, FORMAT);
    }
  }
  return Readable.from(chunks(), { objectMode: false });
}

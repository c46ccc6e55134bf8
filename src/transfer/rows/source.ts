import type { UserFile } from '../files/user-file.js';
import { type Columns, spelling } from './columns.js';
import { type Entry, entryOf } from './entry.js';
import { type NamedRow, nameRow } from './named-row.js';
import { type ReadingRules, readRow } from './row-reader.js';
import type { UserRow } from './user-row.js';

/**
 * The files of one import, which are read twice. The first reading finds a damaged file before
 * anything has changed, and the rows that repeat a user, so that each user commits as a whole and
 * an import that is killed leaves nobody with half their memberships.
 */
export class Source {
  /** How many entries there are. */
  size = 0;
  gap?: string;
  private readonly laterRows = new Map<string, { rows: UserRow[]; isTaken: boolean }>();
  private readonly rowsByTenant = new Map<string, number>();

  private constructor(
    private readonly files: UserFile[],
    private readonly columns: Columns,
    private readonly rules: ReadingRules & { tenant?: string },
  ) {}

  static async survey(
    files: UserFile[],
    columns: Columns,
    rules: Source['rules'],
  ): Promise<Source> {
    const source = new Source(files, columns, rules);
    const seen = new Set<string>();
    for await (const row of source.rows()) {
      const { key, fields } = row;
      source.gap ??= row.gap;
      if (typeof fields.tenant === 'string') {
        source.rowsByTenant.set(spelling(fields.tenant), source.rowsNaming(fields.tenant) + 1);
      }
      if (key && seen.has(key)) {
        const later = source.laterRows.get(key) ?? { rows: [], isTaken: false };
        later.rows.push(readRow(row, rules));
        source.laterRows.set(key, later);
      } else {
        if (key) seen.add(key);
        source.size++;
      }
    }
    return source;
  }

  rowsNaming(tenant: string): number {
    return this.rowsByTenant.get(spelling(tenant)) ?? 0;
  }

  /** Can be read once. */
  async *entries(): AsyncGenerator<Entry> {
    for await (const row of this.rows()) {
      const later = row.key ? this.laterRows.get(row.key) : undefined;
      if (later?.isTaken) continue;
      if (later) later.isTaken = true;
      yield row.isPerson
        ? entryOf([readRow(row, this.rules), ...(later?.rows.splice(0) ?? [])])
        : leftOut(row);
    }
  }

  private async *rows(): AsyncGenerator<NamedRow> {
    for (const file of this.files) {
      const name = this.files.length > 1 ? file.path : undefined;
      for await (const row of file.rows()) {
        const named = nameRow(row, this.columns, name);
        named.fields.tenant ??= this.rules.tenant;
        yield named;
      }
    }
  }
}

function leftOut({ place, notes }: NamedRow): Entry {
  const remarks = notes.map((text) => ({ place, isRefusal: false, text }));
  return { place, memberships: [], places: [], notes: [], remarks };
}

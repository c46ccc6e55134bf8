import { type Options, parse } from 'csv-parse/sync';
import { type Columns, IDENTIFIERS, spelling } from '../rows/columns.js';
import { UnreadableFileError } from './source-row.js';

const DELIMITERS = [',', ';', '\t', '|'];
/** A title, notes and empty rows may come first. */
const ROWS_SEARCHED = 30;

export const LENIENT: Options = {
  record_delimiter: '\n',
  relax_column_count: true,
  relax_quotes: true,
  ltrim: true,
};

export interface Header {
  delimiter: string;
  /** How many rows come before it. */
  index: number;
  names: string[];
}

/** The row near the top, and the delimiter, that yield the most known columns. */
export function headerOf(head: string, columns: Columns): Header {
  const candidates = DELIMITERS.flatMap((delimiter) => {
    const options = { ...LENIENT, delimiter, to: ROWS_SEARCHED, skip_records_with_error: true };
    return parse(head, options).map((cells, index) => {
      const names = cells.map((cell) => cell.trim());
      const fields = new Set(names.flatMap((name) => columns.fieldOf(name) ?? []));
      const score = IDENTIFIERS.some((field) => fields.has(field)) ? fields.size : 0;
      return { delimiter, index, names, score };
    });
  });
  const [best] = candidates.sort((a, b) => b.score - a.score || a.index - b.index);
  if (!best?.score) {
    throw new UnreadableFileError(
      'it does not start as JSON, and has no header row with a column named email or username. ' +
        'Add one, or say which column that is with --column "NAME=email".',
    );
  }

  const known = best.names.filter((name) => columns.fieldOf(name)).map(spelling);
  const repeated = known.find((name, index) => known.indexOf(name) < index);
  if (repeated) throw new UnreadableFileError(`two columns are named ${repeated}. Rename one.`);
  return best;
}

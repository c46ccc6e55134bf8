import { pipeline, Readable } from 'node:stream';
import { CsvError, parse } from 'csv-parse';
import { type Columns, IDENTIFIERS } from '../rows/columns.js';
import { isDamaged, isNeedlesslyMarked, textOf } from './cells.js';
import { type Header, LENIENT } from './csv-header.js';
import { type SourceRow, UnreadableFileError } from './source-row.js';
import { MAX_RECORD_LENGTH } from './text-file.js';

/** Its other parts are then in the next cells, which may have been empty and so leave none over. */
const SPLIT_ARGON2 = /\$argon2\w+\$(v=\d+\$)?[mtp]=\d+$/;

function rowReader({ names }: Header, columns: Columns) {
  const fields = names.map((name) => columns.fieldOf(name));
  const identifying = fields.flatMap((field, at) =>
    field && IDENTIFIERS.includes(field) ? [at] : [],
  );

  return (cells: string[], line: number): SourceRow | undefined => {
    const allAreMarked = identifying.some((at) => isNeedlesslyMarked(cells[at]));
    const texts = cells.map((cell) => textOf(cell, allAreMarked));
    if (texts.every((text) => text === '')) return undefined;
    // Files that were joined end to end repeat their header.
    if (names.length > 1 && names.every((name, at) => name === texts[at])) return undefined;

    if (texts.slice(names.length).some(Boolean) || texts.some((text) => SPLIT_ARGON2.test(text))) {
      const fix = 'put quotes around a value that contains the delimiter, as an Argon2 hash does';
      return { line, problem: `has more cells than the header; ${fix}` };
    }
    const damaged = fields.find((field, at) => field && isDamaged(cells[at] ?? ''));
    if (damaged) {
      const fix = 'enter it again in a column that is formatted as text';
      return { line, problem: `${damaged} is a spreadsheet's error or rounded number; ${fix}` };
    }
    return { line, values: Object.fromEntries(names.map((name, at) => [name, texts[at]])) };
  };
}

export async function* csvRows(
  text: AsyncIterable<string>,
  header: Header,
  columns: Columns,
): AsyncGenerator<SourceRow> {
  const read = rowReader(header, columns);
  let next = 1;
  let index = 0;
  const parser = parse({
    ...LENIENT,
    delimiter: header.delimiter,
    max_record_size: MAX_RECORD_LENGTH,
    // Lines are counted as they are parsed, so that the count is right when the parser fails.
    on_record: (cells: string[]) => {
      const line = next;
      next += cells.join('').split('\n').length;
      return (index++ > header.index ? read(cells, line) : undefined) as string[] | undefined;
    },
  });
  try {
    yield* pipeline(Readable.from(text), parser, () => undefined) as AsyncIterable<SourceRow>;
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    // The parser's own message quotes the cell, which may be a hash.
    throw new UnreadableFileError(`a quote that opens on line ${next} is never closed.`);
  }
}

import { whyUnreadable } from '../../config/index.js';
import type { Columns } from '../rows/columns.js';
import { headerOf } from './csv-header.js';
import { csvRows } from './csv-rows.js';
import { encodingOf } from './encoding.js';
import { isJsonLines, jsonLineRows, jsonRows } from './json-rows.js';
import { type SourceRow, UnreadableFileError } from './source-row.js';
import { TextFile } from './text-file.js';

/** A title such as `[Staff]` is not JSON. */
const JSON_START = /^\s*(\{\s*["}]|\[\s*[{\]"\dn[])/;

function explain(path: string, error: unknown): unknown {
  const { code, syscall } = error as NodeJS.ErrnoException;
  let why: string;
  if (error instanceof UnreadableFileError) why = error.message;
  else if (code?.startsWith('Z_')) why = 'its gzip data is damaged or cut off.';
  else if (syscall) why = `${whyUnreadable(error)}.`;
  else return error;
  return new UnreadableFileError(`Cannot read ${path}: ${why}`);
}

/** A file of users, whose format is told by its content and not by its name. */
export class UserFile {
  private constructor(
    readonly path: string,
    private readonly read: () => AsyncIterable<SourceRow>,
    /** Tells of an encoding that the file does not mark. */
    readonly remark?: string,
  ) {}

  static async open(path: string, columns: Columns, givenEncoding?: string): Promise<UserFile> {
    try {
      const file = await TextFile.open(path);
      const { encoding, example } = givenEncoding
        ? { encoding: givenEncoding, example: undefined }
        : await encodingOf(file);
      const remark =
        example && `read as ${encoding}: ${example}. If that is wrong, use --encoding.`;
      const head = await file.head(encoding);
      const text = () => file.text(encoding);

      if (!head.trim()) return new UserFile(path, () => jsonLineRows(text()), 'is empty.');
      if (isJsonLines(head)) return new UserFile(path, () => jsonLineRows(text()), remark);
      if (JSON_START.test(head)) return new UserFile(path, () => jsonRows(text()), remark);
      const header = headerOf(head, columns);
      return new UserFile(path, () => csvRows(text(), header, columns), remark);
    } catch (error) {
      throw explain(path, error);
    }
  }

  /** From the start, each time it is called. */
  async *rows(): AsyncGenerator<SourceRow> {
    try {
      yield* this.read();
    } catch (error) {
      throw explain(this.path, error);
    }
  }
}

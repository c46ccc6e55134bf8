import { createReadStream } from 'node:fs';
import { open, stat } from 'node:fs/promises';
import { pipeline, type Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import iconv from 'iconv-lite';
import { UnreadableFileError } from './source-row.js';

const HEAD_LENGTH = 64 * 1024;

/** More than any user, or a Keycloak realm's settings. It bounds memory when a file is damaged. */
export const MAX_RECORD_LENGTH = 32 * 1024 * 1024;

/** A file, perhaps gzipped, that can be read from its start any number of times. */
export class TextFile {
  private constructor(
    private readonly path: string,
    private readonly isGzipped: boolean,
  ) {}

  static async open(path: string): Promise<TextFile> {
    if (!(await stat(path)).isFile()) {
      throw new UnreadableFileError('it must be a file, and not a folder or a pipe.');
    }
    const handle = await open(path);
    const { buffer } = await handle.read(Buffer.alloc(4), 0, 4, 0).finally(() => handle.close());
    const magic = buffer.toString('hex');
    if (magic === '504b0304' || magic === 'd0cf11e0') {
      throw new UnreadableFileError(
        'it is a workbook or an archive. Save it as CSV, or unpack it.',
      );
    }
    return new TextFile(path, magic.startsWith('1f8b'));
  }

  /** In pieces, without a byte order mark, and with `\n` for every kind of line ending. */
  async *text(encoding: string): AsyncGenerator<string> {
    const decoder = iconv.getDecoder(encoding);
    let held = '';
    for await (const bytes of this.bytes()) {
      const text = held + decoder.write(bytes as Buffer);
      // Its `\n` may be in the next piece.
      held = text.endsWith('\r') ? '\r' : '';
      yield text.slice(0, text.length - held.length).replace(/\r\n?/g, '\n');
    }
    yield held.replace('\r', '\n') + (decoder.end() ?? '');
  }

  async head(encoding: string): Promise<string> {
    let head = '';
    for await (const text of this.text(encoding)) {
      head += text;
      if (head.length >= HEAD_LENGTH) break;
    }
    return head;
  }

  private bytes(): Readable {
    const stored = createReadStream(this.path);
    // A failure destroys the last stream too, which is how its reader learns of it.
    return this.isGzipped ? pipeline(stored, createGunzip(), () => undefined) : stored;
  }
}

export async function* linesOf(pieces: AsyncIterable<string>): AsyncGenerator<string> {
  let rest = '';
  for await (const piece of pieces) {
    const lines = piece.split('\n');
    lines[0] = rest + lines[0];
    rest = lines.pop() ?? '';
    yield* lines;
    if (rest.length > MAX_RECORD_LENGTH) throw new UnreadableFileError('a line is far too long.');
  }
  if (rest) yield rest;
}

import { isUtf8 } from 'node:buffer';
import { codePageOf, type Sample } from './code-pages.js';
import { linesOf, type TextFile } from './text-file.js';

/** Enough to judge a code page by. */
const MAX_SAMPLES = 500;

/** By the byte order mark, or by the zeros that ASCII has in a wide encoding. */
const MARKS: [RegExp, string][] = [
  [/^efbbbf/, 'utf-8'],
  [/^(fffe0000|..000000)/, 'utf-32le'],
  [/^(0000feff|000000)/, 'utf-32be'],
  [/^(fffe|..00)/, 'utf-16le'],
  [/^(feff|00)/, 'utf-16be'],
];

/** Reads to the end, since the first letter beyond ASCII may be on the last line. */
async function isAllUtf8(file: TextFile): Promise<boolean> {
  for await (const text of file.text('utf-8')) if (text.includes('\uFFFD')) return false;
  return true;
}

export async function encodingOf(file: TextFile): Promise<{ encoding: string; example?: string }> {
  const start = Buffer.from((await file.head('latin1')).slice(0, 4), 'latin1').toString('hex');
  const [, marked] = MARKS.find(([mark]) => mark.test(start)) ?? [];
  if (marked) return { encoding: marked };
  if (await isAllUtf8(file)) return { encoding: 'utf-8' };

  let line = 0;
  let first: Sample | undefined;
  const others: Sample[] = [];
  for await (const bytes of linesOf(file.text('latin1'))) {
    line++;
    if (!/[\x80-\xFF]/.test(bytes)) continue;
    if (!first && !isUtf8(Buffer.from(bytes, 'latin1'))) first = { line, bytes };
    else if (others.length < MAX_SAMPLES) others.push({ line, bytes });
    else if (first) break;
  }
  return first ? codePageOf([first, ...others]) : { encoding: 'utf-8' };
}

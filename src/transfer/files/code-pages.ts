import iconv from 'iconv-lite';
import { UnreadableFileError } from './source-row.js';

/** A line with bytes beyond ASCII, one character a byte. */
export interface Sample {
  line: number;
  bytes: string;
}

const decode = (bytes: string, encoding: string) =>
  iconv.decode(Buffer.from(bytes, 'latin1'), encoding);

/** Kana and everyday kanji. Chinese, Korean and Cyrillic code pages decode to other characters. */
function readsAsJapanese(bytes: string): boolean {
  const text = decode(bytes, 'shift_jis');
  if (text.includes('\uFFFD') || !/[\u3000-\u30FF\u4E00-\u9FFF]{2}/.test(text)) return false;
  const characters = bytes.match(/[\x81-\x9F\xE0-\xFC].|[\x80-\xFF]/gs) ?? [];
  const everyday = characters.filter((character) => /^[\x81-\x98]/.test(character));
  return everyday.length >= characters.length * 0.6;
}

/** What other code pages turn into when they are read as Windows-1252. */
const NOT_WESTERN = [
  /[^\p{ASCII}À-ÖØ-öø-ÿŠšŽžŒœ‘’“”–—…•«»¿¡ºª°€£§©®™´·\u00A0]/u,
  /[À-ÿŠšŽžŒœ]{4}/u,
  /\p{Ll}[À-ÞŠŽŒ]/u,
  /[£§©®™•…«»¿¡ºª°€]\p{Ll}(?<=\p{L}..)|£\p{L}|[ÂÃ][^\p{ASCII}\p{L}]/u,
  /\p{L}[“”–—…•]\p{Ll}/u,
];

function readsAsWestern(bytes: string): boolean {
  const text = decode(bytes, 'windows-1252');
  return !NOT_WESTERN.some((pattern) => pattern.test(text));
}

/** The first word that shows the difference. Hashes are ASCII, so it is never part of one. */
const wordIn = (bytes: string, encoding: string) =>
  /\p{L}{0,12}[^\p{ASCII}][\p{L}]{0,12}/u
    .exec(decode(bytes, encoding))?.[0]
    .replace(/\p{C}/gu, '?');

/** A file does not name its code page, so one is taken only if the text makes sense in no other. */
export function codePageOf(samples: [Sample, ...Sample[]]): { encoding: string; example: string } {
  const all = samples.map(({ bytes }) => bytes).join('\n');
  const [{ line, bytes }] = samples;
  const isJapanese = readsAsJapanese(all);
  if (isJapanese !== readsAsWestern(all)) {
    const encoding = isJapanese ? 'shift_jis' : 'windows-1252';
    return { encoding, example: `line ${line} has "${wordIn(bytes, encoding)}"` };
  }
  throw new UnreadableFileError(
    `the encoding is ambiguous. It is not UTF-8, and line ${line} has ` +
      `"${wordIn(bytes, 'windows-1252')}" in windows-1252 but "${wordIn(bytes, 'shift_jis')}" in ` +
      'shift_jis. Name one of these, or another, with --encoding. If it is UTF-8 with a few ' +
      'stray bytes, --encoding utf-8 refuses just the rows that have them.',
  );
}

import { readFileSync } from 'node:fs';

/** Reads a file as editors and shells save it: UTF-8 or UTF-16, with any line ending. */
export function readTextFile(path: string): string {
  const bytes = readFileSync(path);
  return new TextDecoder(encodingOf(bytes)).decode(bytes).replace(/\r\n?/g, '\n');
}

function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || second === 0) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || first === 0) return 'utf-16be';
  return 'utf-8';
}

/** Drops the space and quotes that `docker --env-file` and copy-and-paste leave around a value. */
export const unquote = (value: string): string => value.trim().replace(/^(["'])(.*)\1$/s, '$2');

/** Why a file could not be read, in words that end a sentence. */
export function whyUnreadable(error: unknown): string {
  const code = (error as NodeJS.ErrnoException).code ?? 'unknown error';
  const reasons: Record<string, string> = {
    ENOENT: 'there is no such file',
    EACCES: 'this user may not read it',
    EISDIR: 'it is a folder',
  };
  return reasons[code] ?? code;
}

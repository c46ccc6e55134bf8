import { isObject } from 'class-validator';
import { JsonSplitter } from './json-splitter.js';
import type { SourceRow } from './source-row.js';
import { linesOf } from './text-file.js';

/** Nothing is kept of the parser's message, which quotes the text and so perhaps a hash. */
export function objectIn(text: unknown): Record<string, unknown> | undefined {
  try {
    const value: unknown = JSON.parse(String(text));
    return isObject<Record<string, unknown>>(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

function rowOf(text: string, line: number, item?: number): SourceRow {
  const values = objectIn(text);
  return values ? { line, item, values } : { line, item, problem: 'is not a valid JSON object' };
}

/** In JSON Lines each line stands alone, so a damaged one spoils no other. */
export function isJsonLines(head: string): boolean {
  const [first = '', second = ''] = head.trim().split(/\s*\n\s*/, 2);
  if (!first.startsWith('{') || /"users"\s*:\s*\[/.test(first)) return false;
  return second.startsWith('{') || objectIn(first) !== undefined;
}

export async function* jsonLineRows(text: AsyncIterable<string>): AsyncGenerator<SourceRow> {
  let line = 0;
  for await (const content of linesOf(text)) {
    line++;
    // Trimming also drops the byte order mark of a file that was appended.
    if (content.trim()) yield rowOf(content.trim(), line);
  }
}

export async function* jsonRows(text: AsyncIterable<string>): AsyncGenerator<SourceRow> {
  const splitter = new JsonSplitter();
  let count = 0;
  let previousLine = 0;
  for await (const chunk of text) {
    for (const { text, line } of splitter.write(chunk)) {
      count++;
      yield rowOf(text, line, line === previousLine ? count : undefined);
      previousLine = line;
    }
  }
  splitter.end();
}

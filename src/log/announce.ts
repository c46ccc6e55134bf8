/** Tells the person who started Monban something, in plain text and at any log level. */
export function announce(...lines: string[]): void {
  process.stdout.write(`${lines.join('\n')}\n`);
}

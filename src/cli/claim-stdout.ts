import { Writable } from 'node:stream';

/** Keeps standard output for a command's result. The log and all else go to standard error. */
export function claimStdout(): Writable {
  const write = process.stdout.write.bind(process.stdout);
  process.stdout.write = process.stderr.write.bind(process.stderr);
  // A reader that has gone is reported to the callback below, and would otherwise end the process.
  process.stdout.on('error', () => undefined);
  return new Writable({ write: (chunk: Buffer, _, done) => void write(chunk, done) });
}

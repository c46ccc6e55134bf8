import { randomUUID } from 'node:crypto';
import { createWriteStream } from 'node:fs';
import { lstat, rename, rm } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import { type FormatName, TransferModule, UserExportService } from '../transfer/index.js';
import { claimStdout } from './claim-stdout.js';
import { withServices } from './with-services.js';

export interface ExportOptions {
  format?: FormatName;
  output?: string;
}

function formatOf(path = ''): FormatName {
  if (/\.(jsonl|ndjson)$/i.test(path)) return 'jsonl';
  return /\.json$/i.test(path) ? 'json' : 'csv';
}

/** The file holds hashes, so only its owner may ever read it. It appears whole or not at all. */
async function save(text: AsyncIterable<string>, path: string): Promise<void> {
  const present = await lstat(path).catch(() => undefined);
  if (present && !present.isFile())
    throw new Error(`Cannot write ${path}: it is not a plain file.`);
  const draft = `${path}.${randomUUID()}.partial`;
  try {
    await pipeline(text, createWriteStream(draft, { flags: 'wx', mode: 0o600 }));
    await rename(draft, path);
  } catch (error) {
    await rm(draft, { force: true });
    const { syscall, code } = error as NodeJS.ErrnoException;
    if (!syscall) throw error;
    const why = code === 'ENOENT' ? 'there is no such folder' : code;
    throw new Error(`Cannot write ${path}: ${why}.`, { cause: error });
  }
}

export async function exportUsers({ output, format = formatOf(output) }: ExportOptions) {
  const stdout = claimStdout();
  await withServices(
    (app) => {
      const text = app.get(UserExportService).text(format);
      return output && output !== '-' ? save(text, output) : pipeline(text, stdout);
    },
    [TransferModule],
  );
}

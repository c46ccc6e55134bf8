import { chmodSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { hasCode } from './errors.js';

/** Others may pass through such a folder, but not list it. */
export const PASSABLE = 0o711;

const STAGING = 'staging-';

export function readIfPresent(path: string): string | undefined {
  try {
    return readFileSync(path, 'utf8');
  } catch (error) {
    // ESRCH is how /proc reports a process that ended in the middle of the read.
    if (hasCode(error, 'ENOENT', 'ESRCH')) return undefined;
    throw error;
  }
}

/** Makes a new file, so neither the mode nor the owner of an earlier one carries over. */
export function writePrivate(path: string, content: string, { flush = false } = {}): void {
  rmSync(path, { force: true });
  writeFileSync(path, content, { mode: 0o600, flag: 'wx', flush });
}

/** `path` and everything below it, without following symbolic links. */
export function* walk(path: string): Generator<string> {
  yield path;
  for (const entry of readdirSync(path, { withFileTypes: true })) {
    if (entry.isDirectory()) yield* walk(join(path, entry.name));
    else if (entry.isFile()) yield join(path, entry.name);
  }
}

/**
 * Lends `build` a scratch folder in `parent`. What it renames out of there is complete, however
 * the process ends. Each folder is new, because a killed run's initdb may still be writing to its.
 */
export async function staged(parent: string, build: (staging: string) => Promise<void>) {
  const staging = mkdtempSync(join(parent, STAGING));
  try {
    chmodSync(staging, PASSABLE);
    await build(staging);
  } finally {
    removeAll(parent, STAGING);
  }
}

export function removeAll(parent: string, prefix: string): void {
  for (const name of readdirSync(parent).filter((name) => name.startsWith(prefix))) {
    try {
      rmSync(join(parent, name), { recursive: true, force: true, maxRetries: 3 });
    } catch {
      // Leftovers cost disk space only, which is no reason to refuse to start.
    }
  }
}

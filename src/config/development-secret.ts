import { randomBytes, randomUUID } from 'node:crypto';
import { existsSync, linkSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { secretType } from './auth.schema.js';
import { ConfigError } from './config.error.js';
import { readTextFile } from './text-file.js';

/** The secret kept in `dataDir`, made on first use. */
export function developmentSecret(dataDir: string): string {
  const file = join(dataDir, 'secret');
  let secret: string;
  try {
    if (!existsSync(file)) create(dataDir, file);
    secret = readTextFile(file).trim();
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw ConfigError.about('dataDir', `must be a folder that this user can write to (${code})`);
  }
  if (secretType().safeParse(secret).success) return secret;
  throw ConfigError.about('auth.secret', `is not set and ${file} is damaged; restore that file`);
}

function create(dataDir: string, file: string): void {
  mkdirSync(dataDir, { recursive: true, mode: 0o700 });
  const draft = `${file}.${randomUUID()}`;
  writeFileSync(draft, `${randomBytes(32).toString('base64url')}\n`, { mode: 0o600, flush: true });
  try {
    // A link appears whole or not at all, so processes that start together agree on one secret.
    linkSync(draft, file);
  } catch (error) {
    if (!existsSync(file)) throw error;
  } finally {
    rmSync(draft);
  }
}

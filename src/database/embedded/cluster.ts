import { execFile } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { chownSync, mkdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { type Account, runAs } from './account.js';
import { program } from './binaries.js';
import { StartError } from './errors.js';
import { readIfPresent, staged, writePrivate } from './files.js';
import type { Home } from './home.js';

export const SUPERUSER = 'monban';

/** Everything needed to run one of PostgreSQL's programs on a home. */
export interface Installation {
  home: Home;
  binaries: string;
  account: Account | undefined;
  durable: boolean;
}

export function createCluster({ home, binaries, account, durable }: Installation): Promise<void> {
  return staged(home.path, async (staging) => {
    const password = randomBytes(24).toString('hex');
    const passwordFile = join(staging, 'password');
    const draft = join(staging, 'data');
    writePrivate(passwordFile, password);
    mkdirSync(draft, { mode: 0o700 });
    if (account)
      for (const path of [passwordFile, draft]) chownSync(path, account.uid, account.gid);

    const args = [
      `--pgdata=${draft}`,
      `--username=${SUPERUSER}`,
      `--pwfile=${passwordFile}`,
      '--auth=scram-sha-256',
      '--encoding=UTF8',
      // The built-in provider knows Unicode case without any locale from the operating system.
      '--locale=C',
      '--locale-provider=builtin',
      '--builtin-locale=C.UTF-8',
      ...(durable ? [] : ['--no-sync']),
    ];
    try {
      await promisify(execFile)(program(binaries, 'initdb'), args, runAs(account));
    } catch (error) {
      // initdb quotes the statement it failed on, and one of them sets the password.
      // eslint-disable-next-line preserve-caught-error -- the cause would carry it along
      throw new Error((error as Error).message.trim().replaceAll(password, '***'));
    }

    writePrivate(home.password, password, { flush: durable });
    renameSync(draft, home.cluster);
  });
}

export function readPassword(home: Home): string {
  const password = readIfPresent(home.password)?.trim();
  if (password) return password;
  throw new StartError(
    `its password file ${home.password} is missing or empty.`,
    `Restore that file, delete ${home.path} to begin with an empty database`,
  );
}

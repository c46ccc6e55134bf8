import { chmodSync, lstatSync, mkdirSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { type Account, canEnter, isRoot, unprivilegedAccount } from './account.js';
import { StartError } from './errors.js';
import { PASSABLE } from './files.js';
import { followRelocation, relocate } from './relocation.js';

/** `dataDir/postgres`, or where that links to. Only `cluster` belongs to PostgreSQL's user. */
export type Home = ReturnType<typeof locateHome>;

export function locateHome(requestedDataDir: string, durable: boolean) {
  mkdirSync(dirname(requestedDataDir), { recursive: true });
  mkdirSync(requestedDataDir, { recursive: true, mode: 0o700 });
  const dataDir = realpathSync.native(requestedDataDir);
  const entry = join(dataDir, 'postgres');

  if (!lstatSync(entry, { throwIfNoEntry: false })) {
    const account = isRoot() ? unprivilegedAccount() : undefined;
    if (account && !canEnter(account, dirname(dataDir))) relocate(entry, account, durable);
    else mkdirSync(entry, { recursive: true, mode: 0o700 });
  }

  const relocated = lstatSync(entry).isSymbolicLink();
  const path = relocated ? followRelocation(entry) : entry;
  return {
    dataDir,
    relocated,
    path,
    cluster: join(path, 'data'),
    password: join(path, 'password'),
    port: join(path, 'port'),
    log: join(path, 'server.log'),
    lock: join(path, 'lock'),
    holders: join(path, 'holders'),
  };
}

/** Lets the account walk down to the cluster, and shows it nothing on the way. */
export function admit(account: Account, home: Home): void {
  if (!home.relocated && !canEnter(account, home.dataDir)) makePassable(home.dataDir);
  chmodSync(home.path, PASSABLE);

  if (!canEnter(account, home.path)) {
    throw new StartError(
      `it runs as user ${account.uid}, who cannot enter ${home.path}.`,
      `Move that folder under /var/lib and link ${join(home.dataDir, 'postgres')} to it`,
    );
  }
}

/** The folder's mode may have been all that guarded its files, so they are closed first. */
function makePassable(folder: string): void {
  for (const name of readdirSync(folder)) {
    const path = join(folder, name);
    const entry = lstatSync(path, { throwIfNoEntry: false });
    if (entry && !entry.isSymbolicLink()) chmodSync(path, entry.mode & ~0o007);
  }
  chmodSync(folder, statSync(folder).mode | 0o001);
}

import { spawnSync } from 'node:child_process';
import { lchownSync, statSync } from 'node:fs';
import { StartError } from './errors.js';
import { walk } from './files.js';

/** The unprivileged user PostgreSQL runs as when we are root, which it refuses to be. */
export interface Account {
  uid: number;
  gid: number;
}

const CANDIDATES = ['nobody', 'daemon'];

/** Node takes ids as signed 32-bit numbers, which rules out the `nobody` of macOS. */
const MAX_ID = 2 ** 31 - 1;

export const isRoot = () => process.geteuid?.() === 0;

export function unprivilegedAccount(): Account {
  for (const name of CANDIDATES) {
    const [uid, gid] = [idOf('-u', name), idOf('-g', name)];
    if (uid && gid) return { uid, gid };
  }
  throw new StartError(
    `it refuses to run as root, and there is no user named ${CANDIDATES.join(' or ')}.`,
    'Run as an ordinary user',
  );
}

function idOf(flag: '-u' | '-g', name: string): number | undefined {
  const id = Number(spawnSync('id', [flag, name], { env: { PATH: '/usr/bin:/bin' } }).stdout);
  return id > 0 && id <= MAX_ID ? id : undefined;
}

/** A cluster stays with its owner, so one `sudo` does not lock an ordinary user out of theirs. */
export function accountFor(cluster: string): Account {
  const owner = statSync(cluster, { throwIfNoEntry: false });
  if (owner && owner.uid !== 0) return { uid: owner.uid, gid: owner.gid };

  const account = unprivilegedAccount();
  // Root owns a cluster that root copied or restored.
  if (owner) handOver(cluster, account);
  return account;
}

/** Top folder last: until then the account cannot get in, and an interrupted run starts over. */
function handOver(folder: string, { uid, gid }: Account): void {
  for (const path of [...walk(folder)].reverse()) lchownSync(path, uid, gid);
}

/** Tries it as that user, because mode bits do not show ACLs or root-squashing mounts. */
export function canEnter(account: Account, folder: string): boolean {
  const { status, error } = spawnSync('/bin/sh', ['-c', 'cd "$0"', folder], runAs(account));
  if (error) {
    throw new StartError(
      `it refuses to run as root, and switching to user ${account.uid} failed (${error.message}).`,
      'Run as an ordinary user',
    );
  }
  return status === 0;
}

/**
 * Spawn options for PostgreSQL's programs. They inherit no environment: it holds the app's
 * secrets, and a stray `PG*` variable or a locale that is not installed would stop them.
 */
export function runAs(account: Account | undefined) {
  return { ...account, cwd: '/', env: { LC_ALL: 'C', TZ: 'UTC' }, windowsHide: true };
}

import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { installedBinaries, program } from './binaries.js';
import { hasCode } from './errors.js';
import { readIfPresent } from './files.js';
import type { Home } from './home.js';
import { inspectProcess } from './processes.js';

/** PostgreSQL's main process, as described by its lock file. */
export interface Postmaster {
  pid: number;
  port: number;
  ready: boolean;
}

const lockFile = (home: Home) => join(home.cluster, 'postmaster.pid');

/** A setting for the server's command line that tells it from any other process. */
export function nameTag(home: Home): string {
  return `cluster_name=monban-${createHash('sha256').update(home.path).digest('hex').slice(0, 12)}`;
}

/** A lock file proves nothing alone: its pid may be dead, reused, or serving a copy of the data. */
export function findPostmaster(home: Home): Postmaster | undefined {
  // The lines are listed in PostgreSQL's src/include/utils/pidfile.h.
  const [pid, , , port, , , , status] = readIfPresent(lockFile(home))?.split('\n') ?? [];
  const owner = inspectProcess(Number(pid));
  if (!owner || owner.command?.includes(nameTag(home)) === false) return undefined;
  return { pid: Number(pid), port: Number(port), ready: status?.trim() === 'ready' };
}

/**
 * PostgreSQL would take a reused pid for a running server. Removing the file is safe: it also
 * checks, through shared memory, that no process of an earlier server is using the data.
 */
export function removeStaleLockFile(home: Home): void {
  if (!findPostmaster(home)) rmSync(lockFile(home), { force: true });
}

/** SIGINT is the "fast" shutdown: it disconnects clients, writes a checkpoint and exits. */
export function beginShutdown(home: Home): void {
  const pid = findPostmaster(home)?.pid;
  if (!pid) return;
  try {
    if (process.platform !== 'win32') process.kill(pid, 'SIGINT');
    else execFileSync(program(installedBinaries(), 'pg_ctl'), ['kill', 'INT', `${pid}`]);
  } catch (error) {
    // A service manager may have told it to stop as well, and it just did.
    if (!hasCode(error, 'ESRCH')) throw error;
  }
}

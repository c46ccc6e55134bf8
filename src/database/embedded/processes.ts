import { spawnSync } from 'node:child_process';
import { hasCode } from './errors.js';
import { readIfPresent } from './files.js';

/** What tells a process from a later one with the same pid. Windows offers neither field. */
export interface LiveProcess {
  birth?: string;
  command?: string;
}

/** Describes the process, or returns nothing if it has ended. A zombie has ended. */
export function inspectProcess(pid: number): LiveProcess | undefined {
  if (!Number.isInteger(pid) || pid <= 0 || !exists(pid)) return undefined;
  if (process.platform === 'linux') return fromProc(pid);
  return process.platform === 'win32' ? {} : fromPs(pid);
}

function exists(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return hasCode(error, 'EPERM');
  }
}

function fromProc(pid: number): LiveProcess | undefined {
  const stat = readIfPresent(`/proc/${pid}/stat`);
  if (!stat) return undefined;

  // proc_pid_stat(5): after the name come the state and, 19 fields on, the start in ticks since boot.
  const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
  if (fields[0] === 'Z') return undefined;
  const boot = readIfPresent('/proc/sys/kernel/random/boot_id') ?? '';
  return {
    birth: `${boot.slice(0, 8)}-${fields[19]}`,
    command: readIfPresent(`/proc/${pid}/cmdline`) ?? '',
  };
}

function fromPs(pid: number): LiveProcess | undefined {
  const { stdout, error } = spawnSync('/bin/ps', ['-wwo', 'stat=,lstart=,args=', '-p', `${pid}`], {
    encoding: 'utf8',
    env: { LC_ALL: 'C', TZ: 'UTC' },
  });
  if (error) throw error;

  // The start time is five words: "Sat Jan 3 12:00:00 2026".
  const [state, ...words] = stdout.trim().split(/\s+/);
  if (!state || state.startsWith('Z')) return undefined;
  return { birth: words.slice(0, 5).join('-'), command: words.slice(5).join(' ') };
}

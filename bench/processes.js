import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { createInterface } from 'node:readline';

const SERVER_CORE = '0';
const LOAD_CORE = '1';

/** Pinning needs Linux's `taskset` and two cores. */
export const canPin = availableParallelism() > 1 && spawnSync('taskset', ['-V']).status === 0;

const ALL_CORES =
  canPin && /\S+$/.exec(String(execFileSync('taskset', ['-pc', `${process.pid}`])).trim())[0];

/** Keeps processes, and those that they start later, off the servers' core; or frees them again. */
export function setPinned(pids, isPinned) {
  if (!canPin) return;
  // The status is not checked, since a database process may have ended by now.
  for (const pid of pids)
    spawnSync('taskset', ['-apc', isPinned ? LOAD_CORE : ALL_CORES, `${pid}`]);
}

export function residentMegabytes(pid) {
  const status = `/proc/${pid}/status`;
  const kibibytes = existsSync(status)
    ? /VmRSS:\s*(\d+)/.exec(readFileSync(status, 'utf8'))[1]
    : String(execFileSync('ps', ['-o', 'rss=', '-p', `${pid}`]));
  return (Number(kibibytes) * 1024) / 1e6;
}

/**
 * Starts a Node program, on the servers' core unless told otherwise, and resolves once it prints
 * its address. The rest of its standard output is drained.
 */
export async function startServer(args, { env = {}, cwd, pinned = true } = {}) {
  const [command, ...rest] = [
    ...(canPin && pinned ? ['taskset', '-c', SERVER_CORE] : []),
    process.execPath,
    ...args,
  ];
  const child = spawn(command, rest, {
    cwd,
    env: { PATH: process.env.PATH, NODE_ENV: 'production', ...env },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const exited = once(child, 'exit');

  for await (const line of createInterface({ input: child.stdout })) {
    const [, url] = /listening on (http:\S+)/.exec(line) ?? [];
    if (!url) continue;
    child.stdout.resume();
    return { url, pid: child.pid, stop: () => (child.kill(), exited) };
  }
  throw new Error(`${args.join(' ')} stopped before it was listening`);
}

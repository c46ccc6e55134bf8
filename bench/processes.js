import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { createInterface } from 'node:readline';

const SERVER_CORE = '0';
const LOAD_CORE = '1';

/** Pinning needs Linux's `taskset` and two cores. */
export const canPin = availableParallelism() > 1 && spawnSync('taskset', ['-V']).status === 0;

/** Moves this process, and so the PostgreSQL that it starts, off the servers' core. */
export function pinLoad() {
  if (canPin) execFileSync('taskset', ['-apc', LOAD_CORE, String(process.pid)]);
}

/** Starts a Node program on the servers' core, and resolves once it prints its address. */
export async function startServer(args, { env = {}, cwd } = {}) {
  const [command, ...rest] = [
    ...(canPin ? ['taskset', '-c', SERVER_CORE] : []),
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

import { setTimeout as sleep } from 'node:timers/promises';

/** Long enough for crash recovery or a shutdown checkpoint on a slow disk. */
const PATIENCE_MS = 120_000;

/** Uneven, so that two processes that collided over the lock do not collide again. */
const pause = () => 5 + Math.random() * 15;

/** Polls `done` and says whether it came true in time. */
export async function until(done: () => boolean): Promise<boolean> {
  const deadline = performance.now() + PATIENCE_MS;
  while (!done()) {
    if (performance.now() > deadline) return false;
    await sleep(pause());
  }
  return true;
}

/** The same for an `exit` listener, where timers no longer fire. */
export function untilSync(done: () => boolean): boolean {
  const deadline = performance.now() + PATIENCE_MS;
  while (!done()) {
    if (performance.now() > deadline) return false;
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause());
  }
  return true;
}

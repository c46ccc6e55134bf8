import { setTimeout as sleep } from 'node:timers/promises';

/** Only there to end a drill that is stuck. Nothing healthy comes near it, on any machine. */
export const PATIENCE_MS = 180_000;

/** Resolves to the first truthy result of `read`. */
export async function until(what, read, pauseMs = 50) {
  const deadline = performance.now() + PATIENCE_MS;
  for (;;) {
    const result = await read();
    if (result) return result;
    if (performance.now() > deadline) throw new Error(`Gave up waiting for ${what}`);
    await sleep(pauseMs);
  }
}

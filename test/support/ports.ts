import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:net';

// Each worker has a block of its own, below the ports that the system hands out by itself.
const BLOCK = 2000;
const FIRST = 12_000 + (Number(process.env.JEST_WORKER_ID) % 10) * BLOCK;
let turn = randomInt(BLOCK);

/** A port that no other test takes while its server is starting or restarting. */
export async function freePort() {
  for (;;) {
    const port = FIRST + (turn++ % BLOCK);
    const probe = createServer().listen(port, '127.0.0.1');
    try {
      await once(probe, 'listening');
    } catch (error) {
      if (error.code === 'EADDRINUSE') continue;
      throw error;
    }
    await once(probe.close(), 'close');
    return port;
  }
}

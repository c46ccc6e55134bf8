import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { type AddressInfo, createServer } from 'node:net';
import { writePrivate } from './files.js';
import type { Home } from './home.js';

export const HOST = '127.0.0.1';

/** The previous port if it is free, so saved connections keep working; otherwise any free one. */
export async function choosePort(home: Home): Promise<number> {
  const port = await readFile(home.port, 'utf8')
    .then((previous) => probe(Number(previous)))
    .catch(() => probe(0));
  writePrivate(home.port, `${port}\n`);
  return port;
}

async function probe(port: number): Promise<number> {
  // Exclusive, or a cluster worker would be handed a socket that the primary keeps open.
  const server = createServer((socket) => socket.destroy());
  await once(server.listen({ host: HOST, port, exclusive: true }), 'listening');
  const address = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return address.port;
}

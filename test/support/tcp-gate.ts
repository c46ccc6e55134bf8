import { once } from 'node:events';
import { connect, createServer } from 'node:net';

/** A relay in front of a loopback service, which a test can cut, stall and restore. */
export async function openGate(targetUrl) {
  const { hostname, port } = new URL(targetUrl);
  const sockets = new Set();
  let state = 'open';

  const relay = (from, to) => {
    sockets.add(from);
    from.on('data', (bytes) => state === 'open' && to.write(bytes));
    from
      .on('error', () => {})
      .on('close', () => {
        sockets.delete(from);
        to.destroy();
      });
  };
  const server = createServer((client) => {
    if (state === 'cut') return client.destroy();
    const target = connect(Number(port), hostname);
    relay(client, target);
    relay(target, client);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');

  const dropAll = () => sockets.forEach((socket) => socket.destroy());
  return {
    url: Object.assign(new URL(targetUrl), { hostname: '127.0.0.1', port: server.address().port })
      .href,
    cut() {
      state = 'cut';
      dropAll();
    },
    stall() {
      state = 'stalled';
    },
    restore() {
      state = 'open';
    },
    close() {
      dropAll();
      server.close();
    },
  };
}

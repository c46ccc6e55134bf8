import { connect } from 'node:net';

const HEADER_END = '\r\n\r\n';

/** The bytes of a request, built once so that the load generator stays faster than any server. */
export function encodeRequest(method, path, headers) {
  const lines = Object.entries({ host: 'localhost', ...headers }).map(
    ([name, value]) => `${name}: ${value}`,
  );
  return Buffer.from([`${method} ${path} HTTP/1.1`, ...lines].join('\r\n') + HEADER_END);
}

/** Sends one request after another on one connection, and checks every answer. */
function drive(url, next, deadline) {
  const { hostname: host, port } = new URL(url);
  return new Promise((resolve, reject) => {
    let [call, received, count] = [undefined, '', 0];
    const socket = connect({ host, port, noDelay: true }).setEncoding('latin1');
    const send = () => socket.write((call = next()).request);

    socket.on('connect', send).on('error', reject);
    socket.on('close', () => reject(new Error('The server closed a connection')));
    socket.on('data', (chunk) => {
      received += chunk;
      const bodyStart = received.indexOf(HEADER_END) + HEADER_END.length;
      const length = Number(/content-length: (\d+)/i.exec(received)?.[1]);
      if (bodyStart < HEADER_END.length || !(received.length >= bodyStart + length)) return;

      if (!received.startsWith('HTTP/1.1 200') || !received.includes(call.expect, bodyStart)) {
        socket.destroy(new Error(`Wrong answer:\n${received}`));
        return;
      }
      [received, count] = ['', count + 1];
      if (performance.now() < deadline) return void send();
      resolve(count);
      socket.end();
    });
  });
}

/**
 * Requests a second. `calls` are taken in turn; each is `{ request, expect }`, and its answer must
 * be a 200 whose body contains `expect`.
 */
export async function measure(url, calls, { connections, seconds }) {
  let turn = 0;
  const next = () => calls[turn++ % calls.length];
  const start = performance.now();
  const counts = await Promise.all(
    Array.from({ length: connections }, () => drive(url, next, start + seconds * 1000)),
  );
  return (counts.reduce((sum, count) => sum + count) * 1000) / (performance.now() - start);
}

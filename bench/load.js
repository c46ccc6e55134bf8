import { connect } from 'node:net';

const HEADER_END = '\r\n\r\n';
const LAST_CHUNK = '0\r\n\r\n';
const SILENCE_MS = 60_000;

/** The bytes of a request. Built ahead where possible, so that the load outruns any server. */
export function encodeRequest(method, path, headers, body = '') {
  const length = body ? { 'content-length': Buffer.byteLength(body) } : {};
  const lines = Object.entries({ host: 'localhost', ...headers, ...length }).map(
    ([name, value]) => `${name}: ${value}`,
  );
  return Buffer.from([`${method} ${path} HTTP/1.1`, ...lines].join('\r\n') + HEADER_END + body);
}

export const encodePost = (path, body, headers) =>
  encodeRequest(
    'POST',
    path,
    { 'content-type': 'application/json', ...headers },
    JSON.stringify(body),
  );

/** The body, once all of it has come. A chunked one keeps its framing. */
function bodyOf(received) {
  const headEnd = received.indexOf(HEADER_END);
  if (headEnd < 0) return undefined;
  const body = received.slice(headEnd + HEADER_END.length);
  const length = /content-length: (\d+)/i.exec(received)?.[1];
  const isWhole = length ? body.length >= Number(length) : body.endsWith(LAST_CHUNK);
  return isWhole || !received.startsWith('HTTP/1.1 200') ? body : undefined;
}

/** Sends one request after another on one connection, and checks every answer. */
function drive(url, next, isOver, times) {
  const { hostname: host, port } = new URL(url);
  return new Promise((resolve, reject) => {
    let [call, sentAt, received] = [undefined, 0, ''];
    const socket = connect({ host, port, noDelay: true }).setEncoding('latin1');
    const send = () => {
      call = next();
      sentAt = performance.now();
      socket.write(call.request);
    };

    socket.on('connect', send).on('error', reject);
    socket.on('close', () => reject(new Error('The server closed a connection')));
    socket.setTimeout(SILENCE_MS, () => socket.destroy(new Error('The server did not answer')));
    socket.on('data', (chunk) => {
      const body = bodyOf((received += chunk));
      if (body === undefined) return;
      times.push(performance.now() - sentAt);
      if (!received.startsWith('HTTP/1.1 200') || !call.accepts(body)) {
        return void socket.destroy(new Error(`Wrong answer:\n${received}`));
      }
      received = '';
      if (!isOver()) return send();
      resolve();
      socket.end();
    });
  });
}

/**
 * Requests a second, and their median and 99th percentile in milliseconds. `next` gives a call,
 * `{ request, accepts }`, whose answer must be a 200 with a body that it accepts. The load ends
 * after `seconds` or at `signal`, and the answers still due are waited for and counted.
 */
export async function measure({ url, next }, { connections, seconds = Infinity, signal }) {
  const [start, times] = [performance.now(), []];
  const isOver = () => signal?.aborted || performance.now() - start >= seconds * 1000;
  await Promise.all(Array.from({ length: connections }, () => drive(url, next, isOver, times)));
  const rate = (times.length * 1000) / (performance.now() - start);
  const sorted = Float64Array.from(times).sort();
  const at = (share) => sorted[Math.ceil(sorted.length * share) - 1];
  return { rate, median: at(0.5), p99: at(0.99) };
}

import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { until } from '../../support/index.js';

/** The relying parties' side of the back channel, on loopback. */
export class Listener {
  url;
  /** Every request so far, as `{ path, method, headers, form, status }`. */
  requests = [];
  /** Maps a path to the JSON that it serves. */
  documents = new Map();
  /** Maps a path to the status with which it fails. */
  failures = new Map();
  paths = 0;

  server = createServer(async (request, response) => {
    const { url: path, method, headers } = request;
    const form = Object.fromEntries(new URLSearchParams(await text(request)));
    const status = this.failures.get(path) ?? 200;
    this.requests.push({ path, method, headers, form, status });
    response.writeHead(status, { 'content-type': 'application/json' });
    response.end(JSON.stringify(this.documents.get(path) ?? {}));
  });

  /** An address that no other test uses. */
  endpoint(document?) {
    const path = `/endpoint-${++this.paths}`;
    const received = () => this.requests.filter((request) => request.path === path);
    this.documents.set(path, document);
    return {
      uri: this.url + path,
      received,
      fail: (status) => this.failures.set(path, status),
      recover: () => this.failures.delete(path),
      /** Waits until it has accepted that many requests. */
      accepted: (count = 1) =>
        until(() => {
          const accepted = received().filter(({ status }) => status === 200);
          return accepted.length >= count && accepted;
        }),
    };
  }
}

export function useListener() {
  const listener = new Listener();
  beforeAll(async () => {
    await once(listener.server.listen(0, '127.0.0.1'), 'listening');
    listener.url = `http://127.0.0.1:${listener.server.address().port}`;
  });
  afterAll(() => listener.server.close().closeAllConnections());
  return listener;
}

import http, { type IncomingMessage, type OutgoingHttpHeaders } from 'node:http';
import https from 'node:https';

/** Monban speaks five times a second, so a connection that is silent for this long is dead. */
const SILENCE_MS = 5000;

interface Call {
  headers: OutgoingHttpHeaders;
  signal: AbortSignal;
  /** Makes it a POST. */
  body?: string;
}

/**
 * One request on a connection of its own. Not `fetch`, which answers an abort by opening a spare
 * connection that nobody can close.
 */
export function call(url: string, { headers, signal, body }: Call): Promise<IncomingMessage> {
  return new Promise((resolve, reject) => {
    const request = (url.startsWith('https:') ? https : http).request(url, {
      method: body ? 'POST' : 'GET',
      headers: { ...headers, connection: 'close' },
      timeout: SILENCE_MS,
      signal,
    });
    let response: IncomingMessage | undefined;
    request
      .on('response', (answer) => resolve((response = answer.setEncoding('utf8'))))
      .on('timeout', () => (response ?? request).destroy(new Error(`${url} has gone silent`)))
      .on('error', reject)
      .end(body);
  });
}

import type { OutgoingHttpHeaders, ServerResponse } from 'node:http';
import type { Exchange } from '../http/index.js';
import type { FeedEvents } from '../verify/index.js';

const HEADERS = {
  'content-type': 'text/event-stream',
  // Compression, and nginx by default, would hold events back until a buffer is full.
  'cache-control': 'no-store, no-transform',
  'x-accel-buffering': 'no',
  // The connection goes with the stream, so that it cannot hold up a shutdown.
  connection: 'close',
};

/** Server-sent events, written to Node's own response, which is the same under Fastify and Express. */
export class EventStream {
  private readonly response: ServerResponse;

  constructor({ nodeResponse, response, request }: Exchange) {
    const headers = { ...(response.getHeaders() as OutgoingHttpHeaders), ...HEADERS };
    this.response = nodeResponse.writeHead(200, headers);
    if (request.method === 'HEAD') this.response.end();
    else this.response.flushHeaders();
  }

  get isOpen(): boolean {
    return !this.response.writableEnded && !this.response.destroyed;
  }

  /** Resolves once there is room for more, so a slow reader does not fill this process's memory. */
  async send<Name extends keyof FeedEvents>(name: Name, data: FeedEvents[Name], id?: string) {
    const event = `event: ${name}\n${id ? `id: ${id}\n` : ''}data: ${JSON.stringify(data)}\n\n`;
    if (!this.isOpen || this.response.write(event)) return;
    await new Promise<void>((resolve) => {
      const done = () => {
        this.response.off('drain', done).off('close', done);
        resolve();
      };
      this.response.on('drain', done).on('close', done);
    });
  }

  /** What a reader has not taken by now is dropped. It resumes from its cursor. */
  end(): void {
    if (this.response.writableLength > 0) this.response.destroy();
    else this.response.end();
  }
}

import type { ServerResponse } from 'node:http';
import type { PlatformResponse } from './exchange.js';

/** A response with no framework behind it, for answers that set no cookie and stream nothing. */
export class PlainResponse implements PlatformResponse {
  /** Names and values in turn: the form that Node writes fastest. */
  private readonly headers: string[] = [];
  private code = 200;

  constructor(readonly raw: ServerResponse) {}

  header(name: string, value: string | string[]): void {
    const at = this.indexOf(name);
    if (at < 0) this.headers.push(name, String(value));
    else this.headers[at + 1] = String(value);
  }

  getHeader(name: string): string | undefined {
    const at = this.indexOf(name);
    return at < 0 ? undefined : this.headers[at + 1];
  }

  getHeaders(): Record<string, string | undefined> {
    const names = this.headers.filter((_, at) => at % 2 === 0);
    return Object.fromEntries(names.map((name) => [name, this.getHeader(name)]));
  }

  status(code: number): void {
    this.code = code;
  }

  send(body = ''): void {
    this.headers.push('content-length', String(Buffer.byteLength(body)));
    this.raw.writeHead(this.code, this.headers).end(body);
  }

  private indexOf(name: string): number {
    for (let at = 0; at < this.headers.length; at += 2) if (this.headers[at] === name) return at;
    return -1;
  }
}

import { randomUUID } from 'node:crypto';
import type { IncomingHttpHeaders, IncomingMessage, ServerResponse } from 'node:http';
import { type ArgumentsHost, Res } from '@nestjs/common';
import { parse, serialize, type SerializeOptions } from 'cookie';
import { ownParameter } from './own-parameter.js';

/** What Fastify's and Express's requests have in common. Fastify keeps Node's own in `raw`. */
export interface PlatformRequest {
  raw?: IncomingMessage;
  method: string;
  url: string;
  originalUrl?: string;
  headers: IncomingHttpHeaders;
  query?: unknown;
  params?: unknown;
}

export interface PlatformResponse {
  raw?: ServerResponse;
  header(name: string, value: string | string[]): unknown;
  getHeader(name: string): unknown;
  getHeaders(): object;
  status(code: number): unknown;
  send(body?: unknown): unknown;
}

/** Where a request came from, as the audit log and the device list record it. */
export interface RequestSource {
  readonly requestId: string;
  readonly ip: string;
  readonly userAgent: string | null;
}

const EXCHANGE = Symbol('monban.exchange');
type Carrier = IncomingMessage & { [EXCHANGE]?: Exchange };

const SAFE_METHODS = new Set(['GET', 'HEAD', 'OPTIONS']);
const PLAIN_REQUEST_ID = /^[\w.:=-]{1,128}$/;
/** Longer than any real browser's, and short enough to keep in every audit row. */
const USER_AGENT_LENGTH = 256;

const nodeRequestOf = (request: PlatformRequest): Carrier =>
  request.raw ?? (request as unknown as IncomingMessage);

/** One request and its response, the same on Fastify and on Express. */
export class Exchange implements RequestSource {
  readonly requestId: string;
  readonly path: string;
  /** The parsed body, on Monban's own routes. */
  body: unknown;
  private address?: string;
  private cookies?: Record<string, string | undefined>;

  constructor(
    readonly request: PlatformRequest,
    readonly response: PlatformResponse,
    private readonly addressOf: (request: IncomingMessage) => string,
  ) {
    const given = this.header('x-request-id');
    this.requestId = given && PLAIN_REQUEST_ID.test(given) ? given : randomUUID();
    const url = request.originalUrl ?? request.url;
    const queryStart = url.indexOf('?');
    this.path = queryStart < 0 ? url : url.slice(0, queryStart);
    nodeRequestOf(request)[EXCHANGE] = this;
  }

  /** The exchange that the edge opened for this request. */
  static of(request: PlatformRequest): Exchange {
    const exchange = nodeRequestOf(request)[EXCHANGE];
    if (!exchange) throw new Error("This request did not pass through Monban's HTTP edge");
    return exchange;
  }

  static in(host: ArgumentsHost): Exchange {
    return Exchange.of(host.getArgByIndex<PlatformRequest>(0));
  }

  get nodeRequest(): IncomingMessage {
    return nodeRequestOf(this.request);
  }

  get nodeResponse(): ServerResponse {
    return this.response.raw ?? (this.response as unknown as ServerResponse);
  }

  get ip(): string {
    return (this.address ??= this.addressOf(this.nodeRequest));
  }

  get userAgent(): string | null {
    return this.header('user-agent')?.slice(0, USER_AGENT_LENGTH) || null;
  }

  get changesState(): boolean {
    return !SAFE_METHODS.has(this.request.method);
  }

  header(name: string): string | undefined {
    const value = this.request.headers[name];
    return Array.isArray(value) ? value[0] : value;
  }

  cookie(name: string): string | undefined {
    this.cookies ??= parse(this.header('cookie') ?? '');
    return this.cookies[name] || undefined;
  }

  setHeader(name: string, value: string): void {
    this.response.header(name, value);
  }

  setCookie(name: string, value: string, options: SerializeOptions): void {
    this.addCookie(serialize(name, value, options));
  }

  addCookie(cookie: string): void {
    // Fastify adds to earlier cookies; Express's `header` would replace them.
    if (this.response.raw) this.response.header('set-cookie', cookie);
    else this.nodeResponse.appendHeader('set-cookie', cookie);
  }

  redirect(url: string, status = 302): void {
    this.setHeader('location', url);
    this.send(status);
  }

  send(status: number, contentType?: string, body?: string | Buffer): void {
    this.response.status(status);
    if (contentType) this.setHeader('content-type', contentType);
    this.response.send(body);
  }
}

/** Hands the request's {@link Exchange} to a handler, which with `answersItself` must call `send`. */
export const Http =
  ({ answersItself = false } = {}): ParameterDecorator =>
  (target, key, index) => {
    // Nest leaves the answer to a handler that takes `@Res()`, here as an unused last parameter.
    if (answersItself) Res()(target, key, (Reflect.get(target, key ?? '') as () => void).length);
    ownParameter((host) => Exchange.in(host))(target, key, index);
  };

import type { IncomingMessage } from 'node:http';
import { Injectable } from '@nestjs/common';
import { MonbanConfig } from '../config/index.js';
import { Log } from '../log/index.js';
import { mayHaveBody, takeForm, takeJsonBody } from './body.js';
import { clientAddressResolver } from './client-address.js';
import { applyCors } from './cors.js';
import { Exchange, type PlatformRequest, type PlatformResponse } from './exchange.js';
import { OwnRoutes } from './own-routes.js';
import { ProblemResponder } from './problem-responder.js';

/** Right for JSON that holds credentials or personal data. Pages and public keys set their own. */
const SECURITY_HEADERS: [string, string][] = [
  ['cache-control', 'no-store'],
  ['content-security-policy', "default-src 'none'; frame-ancestors 'none'"],
  ['referrer-policy', 'no-referrer'],
  ['x-content-type-options', 'nosniff'],
  ['x-frame-options', 'DENY'],
];
const HTTPS_ONLY: [string, string] = ['strict-transport-security', 'max-age=31536000'];

/** The first thing that sees a request, before any guard or body parser. */
@Injectable()
export class Edge {
  private readonly addressOf: (request: IncomingMessage) => string;
  private readonly headers: [string, string][];

  constructor(
    private readonly config: MonbanConfig,
    private readonly routes: OwnRoutes,
    private readonly problems: ProblemResponder,
    private readonly log: Log,
  ) {
    this.addressOf = clientAddressResolver(config.trustProxy);
    const isHttps = config.publicUrl.startsWith('https:');
    this.headers = isHttps ? [...SECURITY_HEADERS, HTTPS_ONLY] : SECURITY_HEADERS;
  }

  /** Has the shape of both a Fastify hook and an Express middleware. */
  readonly receive = (request: PlatformRequest, response: PlatformResponse, next: () => void) => {
    const exchange = new Exchange(request, response, this.addressOf);
    const isOwn = this.routes.includes(exchange);
    if (isOwn) this.secure(exchange);
    if (this.config.log.requests) this.logWhenAnswered(exchange);
    if (applyCors(exchange, this.config.cors.origins)) return;
    if (!isOwn || !mayHaveBody(exchange.nodeRequest)) return next();

    const take = this.routes.takesForm(exchange) ? takeForm : takeJsonBody;
    take(exchange.nodeRequest).then(
      (body) => {
        exchange.body = body;
        next();
      },
      (error: unknown) => this.problems.respond(exchange, error),
    );
  };

  /** Answers a request that the router gave up on before the edge saw it. */
  refuse(request: PlatformRequest, response: PlatformResponse, error: unknown): void {
    const exchange = new Exchange(request, response, this.addressOf);
    this.secure(exchange);
    this.problems.respond(exchange, error);
  }

  private secure(exchange: Exchange): void {
    exchange.setHeader('x-request-id', exchange.requestId);
    for (const [name, value] of this.headers) exchange.setHeader(name, value);
  }

  /** The query string is left out, because links carry their tokens there. */
  private logWhenAnswered({ requestId, request, path, nodeResponse }: Exchange): void {
    const start = performance.now();
    nodeResponse.once('finish', () => {
      const ms = Math.round(performance.now() - start);
      const { statusCode: status } = nodeResponse;
      this.log.info('Request', { requestId, method: request.method, path, status, ms });
    });
  }
}

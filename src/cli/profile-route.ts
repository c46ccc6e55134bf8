import type { IncomingMessage, RequestListener, Server, ServerResponse } from 'node:http';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import { AuthGuard } from '../auth/index.js';
import type { MonbanConfig } from '../config/index.js';
import { ExecutionContext, policyOf } from '../context/index.js';
import {
  Edge,
  Exchange,
  PlainResponse,
  type PlatformRequest,
  ProblemResponder,
} from '../http/index.js';
import { ProfileController } from '../users/index.js';

/**
 * Other services ask for `GET /users/me` on every request of theirs. The server has no pipes or
 * interceptors, so there this request goes from the edge to the guard and the controller, past
 * Fastify's router and Nest's pipeline. Any other spelling of it takes the ordinary way.
 */
export function shortenProfileRoute(app: NestFastifyApplication, { basePath }: MonbanConfig): void {
  const [edge, guard, controller, problems] = [
    app.get(Edge),
    app.get(AuthGuard),
    app.get(ProfileController),
    app.get(ProblemResponder),
  ];
  const policy = policyOf(ProfileController, Reflect.get(controller, 'read'));
  if (policy.requirements.length > 0) throw new Error('The short route checks no requirements');

  async function answer(exchange: Exchange): Promise<void> {
    try {
      const context = ExecutionContext.of(exchange);
      context.fill(await guard.identify(exchange, policy));
      exchange.send(
        200,
        'application/json; charset=utf-8',
        JSON.stringify(controller.read(context)),
      );
    } catch (error) {
      problems.respond(exchange, error);
    }
  }

  const path = `${basePath}/users/me`;
  const server: Server = app.getHttpServer();
  const [ordinary] = server.listeners('request') as [RequestListener];
  server
    .off('request', ordinary)
    .on('request', (raw: IncomingMessage, response: ServerResponse) => {
      if (raw.url !== path || raw.method !== 'GET') return ordinary(raw, response);
      const request = raw as PlatformRequest;
      edge.receive(request, new PlainResponse(response), () => void answer(Exchange.of(request)));
    });
}

import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import { AuthGuard } from '../auth/index.js';
import type { MonbanConfig } from '../config/index.js';
import { ExecutionContext, policyOf } from '../context/index.js';
import { Exchange, ProblemResponder } from '../http/index.js';
import { ProfileController } from '../users/index.js';

/**
 * Other services ask for `GET /users/me` on every request of theirs. The server has no pipes or
 * interceptors, so there this route calls its guard and controller itself, and saves the two dozen
 * promises that Nest would chain between them.
 */
export function shortenProfileRoute(app: NestFastifyApplication, { basePath }: MonbanConfig): void {
  const [guard, controller, problems] = [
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

  app
    .getHttpAdapter()
    .getInstance()
    .addHook('onRoute', (route) => {
      if (route.method !== 'GET' || route.url !== `${basePath}/users/me`) return;
      route.handler = (request) => void answer(Exchange.of(request));
    });
}

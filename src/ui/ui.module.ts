import { Module, type NestModule } from '@nestjs/common';
import { ApplicationConfig, HttpAdapterHost, ModulesContainer } from '@nestjs/core';
import { ConfigError, MonbanConfig } from '../config/index.js';
import {
  controllersIn,
  Exchange,
  modulePathOf,
  type PlatformRequest,
  ProblemResponder,
  routesOf,
} from '../http/index.js';
import { Pages } from './pages.js';

/**
 * The pages are no controller: `forRootAsync` learns `ui.enabled` too late to leave one out, and
 * turned off they must leave `/ui` free for the host app.
 */
@Module({ providers: [Pages] })
export class UiModule implements NestModule {
  constructor(
    private readonly config: MonbanConfig,
    private readonly host: HttpAdapterHost,
    private readonly problems: ProblemResponder,
    private readonly pages: Pages,
    private readonly container: ModulesContainer,
    private readonly application: ApplicationConfig,
  ) {}

  /** Runs before Nest adds any route, so a host's catch-all does not hide the pages. */
  configure(): void {
    const { ui, basePath, hosted } = this.config;
    if (!ui.enabled) return;

    const root = `${basePath}/ui`;
    if (hosted) this.refuseClashes(root);
    const anything = this.host.httpAdapter.getType() === 'fastify' ? '*' : '{*path}';
    this.get([root, `${root}/${anything}`], (exchange) => this.pages.answer(exchange));
    if (hosted) return;

    this.get(basePath ? ['/', basePath] : ['/'], (exchange) => {
      exchange.setHeader('location', `${root}/`);
      exchange.send(302);
    });
  }

  /** Express would say nothing, and the host's route would never be reached. */
  private refuseClashes(root: string): void {
    const clashes = controllersIn(this.container)
      .flatMap(({ module, controller }) =>
        routesOf(controller, modulePathOf(module, this.container), this.application),
      )
      .filter(({ method, path }) => method === 'GET' && `${path}/`.startsWith(`${root}/`))
      .map(({ path, controller }) => `GET ${path} in ${controller.name}`);
    if (clashes.length === 0) return;
    const fix = `must be false, or basePath must move the pages clear of ${clashes.join(', ')}`;
    throw ConfigError.about('ui.enabled', fix);
  }

  private get(paths: string[], answer: (exchange: Exchange) => void | Promise<void>): void {
    const handler = (request: PlatformRequest): void => {
      const exchange = Exchange.of(request);
      Promise.resolve(exchange)
        .then(answer)
        .catch((error: unknown) => this.problems.respond(exchange, error));
    };
    for (const path of paths) this.host.httpAdapter.get(path, handler);
  }
}

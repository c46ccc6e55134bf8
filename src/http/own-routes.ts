import { Injectable, type Type } from '@nestjs/common';
import { ApplicationConfig, ModulesContainer, RouterModule } from '@nestjs/core';
import { MonbanConfig } from '../config/index.js';
import { takesForm } from './body.js';
import type { Exchange } from './exchange.js';
import { ownPathOf } from './monban-controller.js';
import { controllersIn, type Route, routesOf } from './route-listing.js';

const patternOf = ({ method, path }: Route) =>
  `${method} ${path.replaceAll('.', '\\.').replace(/:\w+/g, '[^/]+').replace(/\*\w*/g, '.*')}`;

const anyOf = (routes: Route[]) => new RegExp(`^(?:${routes.map(patternOf).join('|')})/?$`, 'i');

/** Fastify routes `/%61uth` as `/auth`. */
const unescapeLetters = (path: string) =>
  path.replace(/%(?!2f)[2-7][0-9a-f]/gi, (escape) => decodeURIComponent(escape));

/** Knows which routes are Monban's, so that a host app's routes are left as the host made them. */
@Injectable()
export class OwnRoutes {
  /** The Nest modules that hold Monban's controllers. */
  readonly modules: Type[];
  /** With `basePath`. */
  readonly all: Route[];
  private readonly pattern: RegExp;
  private readonly formPattern: RegExp;

  constructor(
    private readonly container: ModulesContainer,
    private readonly config: MonbanConfig,
  ) {
    const own = controllersIn(container).filter(
      ({ controller }) => ownPathOf(controller) !== undefined,
    );
    const noPrefix = new ApplicationConfig();
    this.modules = [...new Set(own.map(({ module }) => module))];
    this.all = own.flatMap(({ controller }) => routesOf(controller, config.basePath, noPrefix));
    this.pattern = anyOf(this.all);
    this.formPattern = anyOf(this.all.filter(({ handler }) => takesForm(handler)));
  }

  includes({ request, path }: Exchange): boolean {
    return !this.config.hosted || this.matches(request.method, unescapeLetters(path));
  }

  takesForm({ request, path }: Exchange): boolean {
    return this.formPattern.test(`${request.method} ${unescapeLetters(path)}`);
  }

  matches(method: string, path: string): boolean {
    return this.pattern.test(`${method === 'HEAD' ? 'GET' : method} ${path}`);
  }

  /** Puts the controllers under `basePath`, which `forRootAsync` knows too late for a decorator. */
  mount(): void {
    const { basePath: path } = this.config;
    if (path) new RouterModule(this.container, [{ path, children: this.modules }]);
  }
}

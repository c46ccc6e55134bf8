import { Injectable, RequestMethod, type Type } from '@nestjs/common';
import { METHOD_METADATA, PATH_METADATA } from '@nestjs/common/constants.js';
import { MetadataScanner, ModulesContainer, RouterModule } from '@nestjs/core';
import { MonbanConfig } from '../config/index.js';
import type { Exchange } from './exchange.js';
import { ownPathOf } from './monban-controller.js';

export interface OwnRoute {
  method: string;
  /** With `basePath`, and parameters written as `:id`. */
  path: string;
  controller: Type<object>;
  handler: object;
}

function routesOf(controller: Type<object>, basePath: string): OwnRoute[] {
  const handlers = controller.prototype as Record<string, object>;
  return new MetadataScanner().getAllMethodNames(handlers).flatMap((name) => {
    const handler = handlers[name] ?? {};
    const method = RequestMethod[Reflect.getMetadata(METHOD_METADATA, handler) as RequestMethod];
    const paths = (Reflect.getMetadata(PATH_METADATA, handler) ?? []) as string | string[];
    return [paths].flat().map((own) => {
      const segments = `${basePath}/${ownPathOf(controller)}/${own}`.split('/').filter(Boolean);
      return { method, path: `/${segments.join('/')}`, controller, handler };
    });
  });
}

const patternOf = ({ method, path }: OwnRoute) =>
  `${method} ${path.replaceAll('.', '\\.').replace(/:\w+/g, '[^/]+')}`;

/** Knows which routes are Monban's, so that a host app's routes are left as the host made them. */
@Injectable()
export class OwnRoutes {
  /** The Nest modules that hold Monban's controllers. */
  readonly modules: Type[] = [];
  readonly all: OwnRoute[] = [];
  private readonly pattern: RegExp;

  constructor(
    private readonly container: ModulesContainer,
    private readonly config: MonbanConfig,
  ) {
    for (const module of container.values()) {
      const controllers = [...module.controllers.values()]
        .map(({ metatype }) => metatype as Type<object>)
        .filter((controller) => ownPathOf(controller) !== undefined);
      if (controllers.length > 0) this.modules.push(module.metatype);
      this.all.push(...controllers.flatMap((controller) => routesOf(controller, config.basePath)));
    }
    this.pattern = new RegExp(`^(?:${this.all.map(patternOf).join('|')})/?$`, 'i');
  }

  includes({ request, path }: Exchange): boolean {
    if (!this.config.hosted) return true;
    return this.pattern.test(`${request.method === 'HEAD' ? 'GET' : request.method} ${path}`);
  }

  /** Puts the controllers under `basePath`, which `forRootAsync` knows too late for a decorator. */
  mount(): void {
    const { basePath: path } = this.config;
    if (path) new RouterModule(this.container, [{ path, children: this.modules }]);
  }
}

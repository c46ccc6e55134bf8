import { Injectable, RequestMethod } from '@nestjs/common';
import { ApplicationConfig, ModulesContainer } from '@nestjs/core';
import { ConfigError } from '../config/index.js';
import { ownPathOf } from './monban-controller.js';
import { OwnRoutes } from './own-routes.js';
import { controllersIn, modulePathOf, routesOf } from './route-listing.js';

const exactly = (text: string) => new RegExp(`^${text.replace(/[^\w/]/g, '\\$&')}/?$`);

/**
 * Holds Monban's routes at `basePath` whatever a host app does with its own, because the issuer,
 * the cookies' paths and the links in mail are made from that setting alone.
 */
@Injectable()
export class HostRouting {
  constructor(
    private readonly own: OwnRoutes,
    private readonly container: ModulesContainer,
    private readonly application: ApplicationConfig,
  ) {}

  settle(): void {
    this.leaveGlobalPrefix();
    this.refuseClashes();
    this.goFirst();
  }

  private leaveGlobalPrefix(): void {
    const options = this.application.getGlobalPrefixOptions();
    const own = this.own.all.map(({ method, path }) => ({
      path,
      pathRegex: exactly(path),
      requestMethod: RequestMethod[method],
    }));
    const exclude = [...(options.exclude ?? []), ...own];
    this.application.setGlobalPrefixOptions({ ...options, exclude });
  }

  /** Express would say nothing, and one of the two routes would never be reached. */
  private refuseClashes(): void {
    const clashes = controllersIn(this.container)
      .filter(({ controller }) => ownPathOf(controller) === undefined)
      .flatMap(({ module, controller }) =>
        routesOf(controller, modulePathOf(module, this.container), this.application),
      )
      .filter(({ method, path }) => this.own.matches(method, path))
      .map(({ method, path, controller }) => `${method} ${path} in ${controller.name}`);
    if (clashes.length === 0) return;
    const fix = `must move Monban's routes clear of ${clashes.join(', ')}; set it to a path such as /identity`;
    throw ConfigError.about('basePath', fix);
  }

  /**
   * Express takes the first route that fits, so a host's `/users/:id` would answer `/users/me`.
   * Nest adds routes in the order of the container; the host's modules keep theirs among themselves.
   */
  private goFirst(): void {
    for (const [token, module] of [...this.container]) {
      if (this.own.modules.includes(module.metatype)) continue;
      this.container.delete(token);
      this.container.set(token, module);
    }
  }
}

import { RequestMethod, type Type } from '@nestjs/common';
import {
  METHOD_METADATA,
  MODULE_PATH,
  PATH_METADATA,
  VERSION_METADATA,
} from '@nestjs/common/constants.js';
import { type ApplicationConfig, MetadataScanner, type ModulesContainer } from '@nestjs/core';
import type { RoutePathMetadata } from '@nestjs/core/router/interfaces/route-path-metadata.interface.js';
import { RoutePathFactory } from '@nestjs/core/router/route-path-factory.js';

export interface Route {
  method: keyof typeof RequestMethod;
  /** Where it is served, with parameters written as `:id`. */
  path: string;
  controller: Type<object>;
  handler: object;
}

const metadata = <T = string | undefined>(key: string, target: object) =>
  Reflect.getMetadata(key, target) as T;

const pathsOn = (target: object) => [metadata<string[]>(PATH_METADATA, target) ?? []].flat();

/** A controller's routes, as Nest will place them under the application's prefix and versioning. */
export function routesOf(
  controller: Type<object>,
  modulePath: string | undefined,
  application: ApplicationConfig,
): Route[] {
  const versioningOptions = application.getVersioning();
  const shared: RoutePathMetadata = {
    modulePath,
    versioningOptions,
    globalPrefix: application.getGlobalPrefix(),
    controllerVersion: metadata(VERSION_METADATA, controller) ?? versioningOptions?.defaultVersion,
  };
  const factory = new RoutePathFactory(application);
  const handlers = controller.prototype as Record<string, object>;

  return new MetadataScanner().getAllMethodNames(handlers).flatMap((name) => {
    const handler = handlers[name] ?? {};
    const verb = metadata<RequestMethod>(METHOD_METADATA, handler);
    const method = RequestMethod[verb] as Route['method'];
    const methodVersion = metadata(VERSION_METADATA, handler);
    return pathsOn(controller)
      .flatMap((ctrlPath) => pathsOn(handler).map((methodPath) => ({ ctrlPath, methodPath })))
      .flatMap((paths) => factory.create({ ...shared, ...paths, methodVersion }, verb))
      .map((path) => ({ method, path, controller, handler }));
  });
}

/** The path that `RouterModule` has given a module, if any. */
export const modulePathOf = (module: Type, { applicationId }: ModulesContainer) =>
  metadata(MODULE_PATH + applicationId, module) ?? metadata(MODULE_PATH, module);

/** Every controller of the application, with its module. */
export const controllersIn = (container: ModulesContainer) =>
  [...container.values()].flatMap(({ metatype: module, controllers }) =>
    [...controllers.values()].map(({ metatype }) => ({
      module,
      controller: metatype as Type<object>,
    })),
  );

import {
  applyDecorators,
  Controller,
  SetMetadata,
  UseFilters,
  VERSION_NEUTRAL,
} from '@nestjs/common';
import { ProblemFilter } from './problem.filter.js';

const OWN_PATH = Symbol('monban.ownPath');

/**
 * Declares a controller of Monban's own. It sits under `basePath`, outside a host app's versioning,
 * and answers in Monban's format.
 */
export const MonbanController = (path = '') =>
  applyDecorators(
    Controller({ path, version: VERSION_NEUTRAL }),
    SetMetadata(OWN_PATH, path),
    UseFilters(ProblemFilter),
  );

/** The path of one of Monban's controllers; `undefined` for a host app's. */
export const ownPathOf = (controller: object): string | undefined =>
  Reflect.getMetadata(OWN_PATH, controller) as string | undefined;

/**
 * Lets a host app's global guard or interceptor tell Monban's routes from its own.
 *
 * @example
 * canActivate(call: NestExecutionContext) {
 *   return isMonbanRoute(call) || this.hasApiKey(call);
 * }
 */
export const isMonbanRoute = (call: { getClass(): object }): boolean =>
  ownPathOf(call.getClass()) !== undefined;

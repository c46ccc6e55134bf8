import { applyDecorators, Controller, SetMetadata, UseFilters } from '@nestjs/common';
import { ProblemFilter } from './problem.filter.js';

const OWN_PATH = Symbol('monban.ownPath');

/** Declares a controller of Monban's own. It sits under `basePath` and answers in Monban's format. */
export const MonbanController = (path = '') =>
  applyDecorators(Controller(path), SetMetadata(OWN_PATH, path), UseFilters(ProblemFilter));

/** The path of one of Monban's controllers; `undefined` for a host app's. */
export const ownPathOf = (controller: object): string | undefined =>
  Reflect.getMetadata(OWN_PATH, controller) as string | undefined;

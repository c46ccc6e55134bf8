export { type Form, TakesForm } from './body.js';
export { networkOf } from './client-address.js';
export { Edge } from './edge.js';
export { Exchange, Http, type PlatformRequest, type RequestSource } from './exchange.js';
export * from './fields.js';
export { HttpModule } from './http.module.js';
export { BodyOf, IdParam, parseInput, QueryOf, TextParam } from './input.js';
export { isMonbanRoute, MonbanController, ownPathOf } from './monban-controller.js';
export { type ErrorCode, type FieldError, MonbanError, PROBLEMS } from './monban.error.js';
export { ownParameter } from './own-parameter.js';
export { OwnRoutes } from './own-routes.js';
export { Answers, Id, Maybe, Time } from './output.js';
export {
  assertCursor,
  CursorField,
  DEFAULT_LIMIT,
  LimitField,
  PageOf,
  PageQuery,
  SearchQuery,
} from './page.js';
export * from './value-fields.js';
export { ProblemResponder } from './problem-responder.js';
export { controllersIn, modulePathOf, routesOf } from './route-listing.js';
export { PlainResponse } from './plain-response.js';

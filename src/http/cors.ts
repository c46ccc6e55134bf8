import type { Exchange } from './exchange.js';

/** The longest time that Chromium keeps the answer to a preflight request. */
const PREFLIGHT_SECONDS = '7200';

/** Lets pages on the listed origins call with cookies. Returns whether it answered the request. */
export function applyCors(exchange: Exchange, origins: readonly string[]): boolean {
  if (origins.length === 0) return false;
  exchange.setHeader('vary', 'Origin');
  const origin = exchange.header('origin');
  if (!origin || !origins.includes(origin)) return false;

  exchange.setHeader('access-control-allow-origin', origin);
  exchange.setHeader('access-control-allow-credentials', 'true');
  if (exchange.request.method !== 'OPTIONS' || !exchange.header('access-control-request-method')) {
    exchange.setHeader('access-control-expose-headers', 'Retry-After, X-Request-Id');
    return false;
  }

  const requestedHeaders = exchange.header('access-control-request-headers');
  if (requestedHeaders) exchange.setHeader('access-control-allow-headers', requestedHeaders);
  exchange.setHeader('access-control-allow-methods', 'GET, HEAD, POST, PUT, PATCH, DELETE');
  exchange.setHeader('access-control-max-age', PREFLIGHT_SECONDS);
  exchange.send(204);
  return true;
}

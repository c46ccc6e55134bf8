import type { Server } from 'node:http';
import { Histogram, type Registry } from 'prom-client';
import type { RouteLabeller } from './route-labels.js';

/** From a checked request, at about a millisecond, to a sign-in that waited for its hash. */
const BUCKETS = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10];
const METHODS = new Set(['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS']);

/** Listens on Node's own server, which also sees what is answered before or without the router. */
export function timeRequests(registry: Registry, server: Server, routeOf: RouteLabeller): void {
  const durations = new Histogram({
    name: 'monban_http_request_duration_seconds',
    help: 'Time from the headers of a request to the end of its answer',
    labelNames: ['method', 'route', 'status'],
    buckets: BUCKETS,
    registers: [registry],
  });

  server.prependListener('request', ({ method = '', url = '' }, response) => {
    const start = performance.now();
    response.on('close', () => {
      const labels = {
        method: METHODS.has(method) ? method : 'other',
        route: routeOf(url),
        status: response.headersSent ? response.statusCode : 'aborted',
      };
      durations.observe(labels, (performance.now() - start) / 1000);
    });
  });
}

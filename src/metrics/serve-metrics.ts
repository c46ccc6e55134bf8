import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { Abstract, Type } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import { collectDefaultMetrics, Registry } from 'prom-client';
import { MonbanEvents } from '../audit/index.js';
import { PasswordHasher } from '../auth/index.js';
import { ConfigError, MonbanConfig } from '../config/index.js';
import { Database } from '../database/index.js';
import { OwnRoutes } from '../http/index.js';
import { Log } from '../log/index.js';
import { Backlogs } from './backlogs.js';
import { countAuditEvents, gaugeHashQueue, gaugePool } from './instance-metrics.js';
import { timeRequests } from './request-metrics.js';
import { routeLabeller } from './route-labels.js';

type Lookup = <T>(type: Type<T> | Abstract<T>) => T;

/** Starts measuring, and serves `/metrics` on a port that the public one does not lead to. */
export async function serveMetrics(get: Lookup): Promise<Server> {
  const { metrics, basePath } = get(MonbanConfig);
  const log = get(Log);
  const registry = new Registry();
  const api = get<HttpAdapterHost>(HttpAdapterHost).httpAdapter.getHttpServer() as Server;

  collectDefaultMetrics({ register: registry });
  timeRequests(registry, api, routeLabeller(get(OwnRoutes).all, basePath));
  countAuditEvents(registry, get(MonbanEvents));
  gaugePool(registry, get(Database));
  gaugeHashQueue(registry, get(PasswordHasher));
  const backlogs = new Backlogs(registry, get(Database));

  const scrape = () => backlogs.refresh().then(() => registry.metrics());
  const server = createServer(({ method, url = '' }, response) => {
    if (method !== 'GET' || url.split('?')[0] !== '/metrics') {
      response.writeHead(404).end();
      return;
    }
    scrape().then(
      (text) => response.writeHead(200, { 'content-type': registry.contentType }).end(text),
      (err: unknown) => {
        log.error('The metrics could not be collected', { err });
        response.writeHead(500).end();
      },
    );
  });

  await listen(server, metrics);
  log.info('Serving metrics', { address: server.address() });
  return server;
}

async function listen(server: Server, { port, host }: MonbanConfig['metrics']): Promise<void> {
  await once(server.listen(port, host), 'listening').catch(({ code }: NodeJS.ErrnoException) => {
    throw code === 'EADDRINUSE' || code === 'EACCES'
      ? ConfigError.about('metrics.port', `${port} is in use or not allowed; choose another`)
      : ConfigError.about('metrics.host', `must be an address of this machine (${code})`);
  });
}

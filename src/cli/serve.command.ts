import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { setFlagsFromString } from 'node:v8';
import type { INestApplication } from '@nestjs/common';
import { ConfigError, loadConfig, type MonbanConfig } from '../config/index.js';
import { announce } from '../log/index.js';
import { createServer } from './create-server.js';

/** Within the 30 seconds that Kubernetes waits before it kills a process. */
const DRAIN_MS = 25_000;

export async function serve(): Promise<void> {
  // Requests wait for the database together, which V8 mistakes for long-lived data. It would then
  // allocate every request's objects among the old ones, and each small collection would take longer.
  setFlagsFromString('--no-allocation-site-pretenuring');
  // On a large machine V8 lets garbage grow to three times the live heap before it collects.
  setFlagsFromString('--heap-growing-percent=25');

  // Listening from the first moment, so that a signal during the start also stops cleanly.
  const stopRequested = new Promise((resolve) => {
    process.on('SIGTERM', resolve).on('SIGINT', resolve);
  });
  const config = loadConfig();
  const app = await createServer(config);
  try {
    await listen(app, config);
    await stopRequested;
  } finally {
    await drain(app);
  }
  announce('Monban has stopped.');
}

async function listen(app: INestApplication<Server>, config: MonbanConfig): Promise<void> {
  const { host, basePath, auth, database, dataDir } = config;
  await app.listen(config.port, host).catch(({ code }: NodeJS.ErrnoException) => {
    throw code === 'EADDRINUSE' || code === 'EACCES'
      ? ConfigError.about('port', `${config.port} is in use or not allowed; choose another`)
      : ConfigError.about('host', `must be an address of this machine (${code})`);
  });

  const { port } = app.getHttpServer().address() as AddressInfo;
  const address = `http://${host.includes(':') ? `[${host}]` : host}:${port}${basePath}`;
  announce(
    `Monban is listening on ${address}`,
    `  Auth method: ${auth.method}`,
    `  Database:    ${database.url ? 'PostgreSQL at database.url' : `embedded PostgreSQL, data in ${dataDir}`}`,
    `  API docs:    ${address}/docs`,
  );
}

/** Stops accepting, lets the requests in flight finish, and then closes the database. */
async function drain(app: INestApplication<Server>): Promise<void> {
  const server = app.getHttpServer();
  // A keep-alive connection that was busy at the signal would otherwise stay until it times out.
  const sweep = setInterval(() => server.closeIdleConnections(), 50);
  const deadline = setTimeout(() => server.closeAllConnections(), DRAIN_MS);
  await app.close();
  clearInterval(sweep);
  clearTimeout(deadline);
}

import type { ModuleMetadata } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { FastifyAdapter, type NestFastifyApplication } from '@nestjs/platform-fastify';
import type { FastifyError, FastifyReply, FastifyRequest } from 'fastify';
import type { MonbanConfig } from '../config/index.js';
import { Edge, MonbanError } from '../http/index.js';
import { MonbanModule } from '../monban.module.js';
import { shortenProfileRoute } from './profile-route.js';

/** Long enough for 64 KB over any connection, and a bound on clients that dawdle on purpose. */
const REQUEST_TIMEOUT_MS = 30_000;

class ServerModule {}

/** Given none, Fastify loads compilers of its own as it starts, though no route has a schema. */
function noCompiler(): never {
  throw new Error('Routes are checked by class-validator, not by Fastify schemas');
}

/** Monban as a server of its own, ready to listen. */
export async function createServer(
  config: MonbanConfig,
  additions: Pick<ModuleMetadata, 'controllers' | 'providers'> = {},
): Promise<NestFastifyApplication> {
  const adapter = new FastifyAdapter({
    skipMiddie: true,
    requestTimeout: REQUEST_TIMEOUT_MS,
    // A request that arrives on an open connection during shutdown is served, not turned away.
    return503OnClosing: false,
    routerOptions: { ignoreTrailingSlash: true },
    schemaController: {
      compilersFactory: { buildValidator: noCompiler, buildSerializer: noCompiler },
    },
    frameworkErrors: (_error: FastifyError, request: FastifyRequest, reply: FastifyReply) =>
      app.get(Edge).refuse(request, reply, new MonbanError('not_found')),
  });
  const imports = [MonbanModule.forConfig({ useFactory: () => config })];
  const app: NestFastifyApplication = await NestFactory.create(
    { module: ServerModule, imports, ...additions },
    adapter,
    { logger: false, abortOnError: false, bodyParser: false },
  );
  shortenProfileRoute(app, config);
  try {
    return await app.init();
  } catch (error) {
    await app.close();
    throw error;
  }
}

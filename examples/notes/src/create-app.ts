import { type DynamicModule, type Type, ValidationPipe } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { FastifyAdapter } from '@nestjs/platform-fastify';

/** Apart from `main.ts`, so that the tests run the app as it really is. */
export async function createApp(root: Type | DynamicModule) {
  const app = await NestFactory.create(root, new FastifyAdapter(), { logger: ['error', 'warn'] });
  return app.useGlobalPipes(new ValidationPipe({ whitelist: true }));
}

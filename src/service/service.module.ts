import { Module } from '@nestjs/common';
import { ApiDocsController } from './api-docs.controller.js';
import { HealthController } from './health.controller.js';
import { OpenApiDocument } from './openapi-document.js';

/** Routes about the service itself. */
@Module({
  controllers: [HealthController, ApiDocsController],
  providers: [OpenApiDocument],
})
export class ServiceModule {}

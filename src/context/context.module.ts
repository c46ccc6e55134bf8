import { Module, Scope } from '@nestjs/common';
import { REQUEST } from '@nestjs/core';
import { Exchange, type PlatformRequest } from '../http/index.js';
import { ExecutionContext } from './execution-context.js';

@Module({
  providers: [
    {
      provide: ExecutionContext,
      scope: Scope.REQUEST,
      inject: [REQUEST],
      useFactory: (request: PlatformRequest) => ExecutionContext.of(Exchange.of(request)),
    },
  ],
  exports: [ExecutionContext],
})
export class ContextModule {}

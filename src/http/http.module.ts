import { Global, Module, type NestModule } from '@nestjs/common';
import { ApplicationConfig, HttpAdapterHost } from '@nestjs/core';
import type { FastifyInstance } from 'fastify';
import { MonbanConfig } from '../config/index.js';
import { Edge } from './edge.js';
import { confineHostEnhancers } from './host-enhancers.js';
import { HostRouting } from './host-routing.js';
import { OwnRoutes } from './own-routes.js';
import { ProblemResponder } from './problem-responder.js';
import { ProblemFilter, RefusalFilter } from './problem.filter.js';

/** Attaches Monban to whichever HTTP platform the application runs on. */
@Global()
@Module({
  providers: [Edge, HostRouting, OwnRoutes, ProblemResponder],
  exports: [OwnRoutes, ProblemResponder],
})
export class HttpModule implements NestModule {
  constructor(
    private readonly config: MonbanConfig,
    private readonly application: ApplicationConfig,
    private readonly routes: OwnRoutes,
    private readonly hostRouting: HostRouting,
    private readonly problems: ProblemResponder,
    adapterHost: HttpAdapterHost,
    edge: Edge,
  ) {
    // As soon as there is an adapter, which is before a host can add middleware of its own.
    adapterHost.init$.subscribe(() => {
      const adapter = adapterHost.httpAdapter as HttpAdapterHost['httpAdapter'] | null;
      if (adapter?.getType() === 'fastify') {
        adapter.getInstance<FastifyInstance>().addHook('onRequest', edge.receive);
      } else {
        adapter?.use(edge.receive);
      }
    });
  }

  /** Nest calls this after the host has configured the application and before it adds any route. */
  configure(): void {
    this.routes.mount();
    if (this.config.hosted) {
      this.hostRouting.settle();
      confineHostEnhancers(this.application);
    }
    // The last global filter is asked first, so a host's catch-all cannot reword `token_expired`.
    const Filter = this.config.hosted ? RefusalFilter : ProblemFilter;
    this.application.addGlobalFilter(new Filter(this.problems));
  }
}

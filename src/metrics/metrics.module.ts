import type { Server } from 'node:http';
import { Module, type OnApplicationBootstrap, type OnApplicationShutdown } from '@nestjs/common';
import { ModuleRef } from '@nestjs/core';
import { MonbanConfig } from '../config/index.js';

/** Without `metrics.port` this loads nothing and hooks into nothing. */
@Module({})
export class MetricsModule implements OnApplicationBootstrap, OnApplicationShutdown {
  /** Where Prometheus scrapes. */
  server?: Server;

  constructor(
    private readonly config: MonbanConfig,
    private readonly modules: ModuleRef,
  ) {}

  async onApplicationBootstrap(): Promise<void> {
    const { hosted, metrics } = this.config;
    // A host app opens its own ports, and METRICS_PORT may well be a variable of its own.
    if (hosted || metrics.port === undefined) return;
    const { serveMetrics } = await import('./serve-metrics.js');
    this.server = await serveMetrics((type) => this.modules.get(type, { strict: false }));
  }

  /** After the requests in flight, so that a drain can be watched to its end. */
  onApplicationShutdown(): void {
    this.server?.close().closeAllConnections();
  }
}

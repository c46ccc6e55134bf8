import 'reflect-metadata';
import { NestFactory } from '@nestjs/core';
import { ExpressAdapter } from '@nestjs/platform-express';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { loadConfig } from '../../src/config/index.js';
import { MonbanModule } from '../../src/index.js';
import { CONFIG_LOADER } from '../../src/monban.module.js';
import { Client, createDatabase, Inbox, METHODS, Monban, TEST_SETTINGS } from '../support/index.js';
import { PROBES } from '../support/probe.controller.js';

export const ADAPTERS = { express: ExpressAdapter, fastify: FastifyAdapter };
export const PLATFORMS = Object.keys(ADAPTERS);
export const EVERY_HOST = PLATFORMS.flatMap((platform) => METHODS.map((each) => [platform, each]));

/** Keeps a developer's own environment and `.env` out of these tests. */
const withoutEnvironment = {
  provide: CONFIG_LOADER,
  useValue: (options) => loadConfig({ options, env: {}, hosted: true }),
};

/** A Nest app that imports Monban and has the probe routes. `url` is the root, without `basePath`. */
export class Host extends Monban {
  async start({
    platform = 'express',
    settings = {},
    monban = (options) => MonbanModule.forRoot(options),
    imports = () => [],
    controllers = [],
    providers = [],
    create = (root, adapter) =>
      NestFactory.create(root, adapter, { logger: false, abortOnError: false }),
    configure = () => {},
  } = {}) {
    this.ownsDatabase = true;
    this.db = await createDatabase();
    this.inbox = this.db.inbox = await new Inbox().start();
    const services = { 'database.url': this.db.url, 'smtp.url': this.inbox.url };
    this.settings = { ...TEST_SETTINGS, ...services, ...settings };
    const root = {
      module: class HostModule {},
      global: true,
      imports: [monban(this.settings), ...imports(this.db)],
      controllers: [...PROBES.controllers, ...controllers],
      providers: [withoutEnvironment, ...PROBES.providers, ...providers],
      exports: [withoutEnvironment],
    };
    this.app = await create(root, new ADAPTERS[platform]());
    configure(this.app);
    await this.app.listen(0, '127.0.0.1');
    this.url = await this.app.getUrl();
    return this;
  }

  /** Its paths start at `basePath`; `copy(host.url)` gives one for the host's routes. */
  client(headers?) {
    return new Client(this.url + (this.settings.basePath ?? ''), headers);
  }
}

export function useHost(options) {
  const host = new Host();
  beforeAll(() => host.start(options));
  afterAll(() => host.stop());
  return host;
}

export function useHosts(defaults = {}) {
  const started = [];
  afterEach(async () => {
    while (started.length > 0) await started.pop().stop();
  });
  return (options = {}) => {
    started.push(new Host());
    return started.at(-1).start({ ...defaults, ...options });
  };
}

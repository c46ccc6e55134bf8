import type { DynamicModule, INestApplication, Type } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { MonbanConfig, type MonbanOptions } from '../config/index.js';
import { CONFIG_LOADER } from '../monban.module.js';
import { enrolIfAsked } from './enrolment.js';
import { refuseRealDatabase } from './real-database.js';
import { TestClient, type TestRequest } from './test-client.js';
import { testConfigLoader } from './test-config.js';
import { type TestUser, TestUsers } from './test-users.js';
import { ThrowawayDatabase } from './throwaway-database.js';

export interface TestAppOptions {
  /** The host's own `auth.method` if left out. */
  method?: 'jwt' | 'session';
  /** Laid over the host's own settings. */
  settings?: MonbanOptions;
  /** Makes the application as the host's `main` does, without listening. Express by default. */
  create?: (root: DynamicModule) => Promise<INestApplication>;
}

class TestRootModule {}

const createOnExpress = (root: DynamicModule) =>
  NestFactory.create(root, { logger: ['error', 'warn'], abortOnError: false });

/** A host app that is listening on loopback, with a database of its own. */
export class TestApp {
  private readonly users: TestUsers;
  private readonly basePath: string;

  constructor(
    /** For `get`, to reach a provider. */
    readonly nest: INestApplication,
    readonly url: string,
    private readonly database: ThrowawayDatabase,
  ) {
    this.users = new TestUsers(nest);
    this.basePath = nest.get(MonbanConfig).basePath;
  }

  get databaseUrl(): string {
    return this.database.url;
  }

  /** Creates a user and signs them in through the real login route, with a second factor if their tenant requires one. */
  async signIn(user: TestUser = {}): Promise<TestClient> {
    const credentials = await this.users.create(user);
    const client = this.client();
    const login = { method: 'POST', json: credentials };
    const answer = await client.fetch(`${this.basePath}/auth/login`, login);
    const response = await enrolIfAsked(answer, client, this.basePath);
    if (response.ok) return client;
    throw new Error(`The sign-in was answered with ${response.status}: ${await response.text()}`);
  }

  /** A caller who has not signed in, and who keeps cookies. */
  client(): TestClient {
    return new TestClient(this.url, this.basePath);
  }

  /** One request with no credential. */
  readonly fetch = (path: string, request?: TestRequest): Promise<Response> =>
    this.client().fetch(path, request);

  /** Stops the app, and deletes its database. */
  async close(): Promise<void> {
    await this.nest.close().finally(() => this.database.discard());
  }
}

/**
 * Starts a module that imports `MonbanModule`, on a throwaway database.
 *
 * @example
 * const app = await startTestApp(AppModule, { method: 'session' });
 * const viewer = await app.signIn({ roles: ['ROLE_VIEWER'], licenses: ['notes'] });
 * const response = await viewer.fetch('/apps/notes/api/notes');
 * await app.close();
 */
export async function startTestApp(
  module: Type | DynamicModule,
  { create = createOnExpress, ...options }: TestAppOptions = {},
): Promise<TestApp> {
  await refuseRealDatabase(module);
  return ThrowawayDatabase.openFor(async (database) => {
    const loader = { provide: CONFIG_LOADER, useValue: testConfigLoader(database, options) };
    const root = { module: TestRootModule, global: true, imports: [module] };
    const nest = await create({ ...root, providers: [loader], exports: [loader] });
    try {
      await nest.listen(0, '127.0.0.1');
      return new TestApp(nest, await nest.getUrl(), database);
    } catch (error) {
      await nest.close();
      throw error;
    }
  });
}

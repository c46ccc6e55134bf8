import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pg from 'pg';
import { openEmbeddedPostgres } from '../database/index.js';

/** The user has the name of Monban's schema, where a host's plain `users` would be looked for first. */
async function keepHostInPublicSchema(url: string): Promise<void> {
  const client = new pg.Client(url);
  await client.connect();
  await client
    .query('ALTER ROLE CURRENT_USER SET search_path = public')
    .finally(() => client.end());
}

/**
 * An embedded PostgreSQL in a temporary folder. While any is open, `DATABASE_URL` names the newest,
 * so that a host's own connection goes there too.
 */
export class ThrowawayDatabase {
  private static readonly open = new Set<ThrowawayDatabase>();
  private static outerUrl?: string;
  private static lastStart: Promise<unknown> = Promise.resolve();

  private constructor(
    readonly url: string,
    readonly dataDir: string,
    private readonly release: () => Promise<void>,
  ) {}

  /** What `DATABASE_URL` is outside tests. */
  static get realUrl(): string | undefined {
    return this.open.size > 0 ? this.outerUrl : process.env.DATABASE_URL;
  }

  /** Starts take turns, because a process has only one `DATABASE_URL`. */
  static openFor<T>(start: (database: ThrowawayDatabase) => Promise<T>): Promise<T> {
    const started = this.lastStart.then(async () => {
      const database = await this.create();
      try {
        await keepHostInPublicSchema(database.url);
        return await start(database);
      } catch (error) {
        await database.discard();
        throw error;
      }
    });
    this.lastStart = started.catch(() => undefined);
    return started;
  }

  private static async create(): Promise<ThrowawayDatabase> {
    const dataDir = await mkdtemp(join(tmpdir(), 'monban-testing-'));
    const postgres = await openEmbeddedPostgres({ dataDir, durable: false });
    const database = new this(postgres.url, dataDir, () => postgres.release());
    this.outerUrl = this.realUrl;
    this.open.add(database);
    this.pointEnvironment();
    return database;
  }

  private static pointEnvironment(): void {
    const url = [...this.open].at(-1)?.url ?? this.outerUrl;
    if (url === undefined) delete process.env.DATABASE_URL;
    else process.env.DATABASE_URL = url;
  }

  async discard(): Promise<void> {
    if (!ThrowawayDatabase.open.delete(this)) return;
    ThrowawayDatabase.pointEnvironment();
    await this.release();
    await rm(this.dataDir, { recursive: true, force: true });
  }
}

import type { OnApplicationShutdown } from '@nestjs/common';
import type pg from 'pg';
import type { DataSource } from 'typeorm';
import type { PostgresDriver } from 'typeorm/driver/postgres/PostgresDriver.js';
import { ConfigError, type MonbanConfig } from '../config/index.js';
import type { Log } from '../log/index.js';
import { createDataSource } from './data-source.js';
import { type DatabaseAddress, locateDatabase } from './database-url.js';
import { DatabaseUnavailableError } from './database.errors.js';
import { migrate } from './migrate.js';
import { Queryable } from './queryable.js';
import { Transaction } from './transaction.js';

/** A new connection starts with no prepared statements, so one is kept through a lull. */
const IDLE_CONNECTION_MS = 240_000;

/** The pool of connections to a migrated database. */
export class Database extends Queryable implements OnApplicationShutdown {
  private readonly pool: pg.Pool;

  private constructor(
    private readonly dataSource: DataSource,
    private readonly address: DatabaseAddress,
    /** The migrations that were applied on opening. */
    readonly applied: readonly string[],
  ) {
    super();
    this.pool = (dataSource.driver as PostgresDriver).master as pg.Pool;
  }

  static async open(config: MonbanConfig, log: Log): Promise<Database> {
    const address = await locateDatabase(config);
    const timeoutMs = config.database.timeout * 1000;
    try {
      const applied = await migrate(address.url, timeoutMs);
      const dataSource = createDataSource({
        url: address.url,
        pool: {
          max: config.database.poolSize,
          keepAlive: true,
          idleTimeoutMillis: IDLE_CONNECTION_MS,
          connectionTimeoutMillis: timeoutMs,
          statement_timeout: timeoutMs,
          // The server's own limit does not help when it is the connection that hangs.
          query_timeout: timeoutMs + 500,
          idle_in_transaction_session_timeout: timeoutMs * 2,
        },
        onPoolError: (err) => log.warn('An idle database connection was lost', { err }),
      });
      return new Database(await dataSource.initialize(), address, applied);
    } catch (error) {
      await address.release();
      const { message, code } = error as NodeJS.ErrnoException;
      throw ConfigError.about(
        'database.url',
        `must name a running PostgreSQL 15 or later that Monban may use: ${message || code}`,
      );
    }
  }

  get load(): Record<'busy' | 'idle' | 'waiting', number> {
    const { totalCount, idleCount, waitingCount } = this.pool;
    return { busy: totalCount - idleCount, idle: idleCount, waiting: waitingCount };
  }

  /** Commits what `work` did, or rolls it back if `work` throws. Do no hashing or mailing inside. */
  transaction<T>(work: (tx: Transaction) => Promise<T>): Promise<T> {
    return this.withConnection((client) => Transaction.around(client, work));
  }

  afterCommit(effect: () => void): void {
    effect();
  }

  async onApplicationShutdown(): Promise<void> {
    if (this.dataSource.isInitialized) await this.dataSource.destroy();
    await this.address.release();
  }

  protected async withConnection<T>(use: (client: pg.PoolClient) => Promise<T>): Promise<T> {
    const client = await this.pool.connect().catch((error: unknown) => {
      throw new DatabaseUnavailableError(error);
    });
    let isBroken = false;
    // Without a listener, a connection that drops between two statements would end the process.
    const markBroken = () => (isBroken = true);
    client.on('error', markBroken);
    try {
      return await use(client);
    } catch (error) {
      if (error instanceof DatabaseUnavailableError) markBroken();
      throw error;
    } finally {
      client.release(isBroken);
      client.off('error', markBroken);
    }
  }
}

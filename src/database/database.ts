import type { OnApplicationShutdown } from '@nestjs/common';
import pg from 'pg';
import type { MonbanConfig } from '../config/index.js';
import type { Log } from '../log/index.js';
import {
  type ConnectionSettings,
  connectionSettings,
  explainFailureToOpen,
} from './connection-settings.js';
import { type DatabaseAddress, locateDatabase } from './database-url.js';
import { DatabaseUnavailableError } from './database.errors.js';
import { ensureMigrated } from './ensure-migrated.js';
import { OutageWatch } from './outage-watch.js';
import { Queryable } from './queryable.js';
import { Transaction } from './transaction.js';

/** The pool of connections to a migrated database. */
export class Database extends Queryable implements OnApplicationShutdown {
  private constructor(
    private readonly pool: pg.Pool,
    private readonly address: DatabaseAddress,
    private readonly settings: ConnectionSettings,
    private readonly watch: OutageWatch,
    /** The migrations that were applied on opening. */
    readonly applied: readonly string[],
  ) {
    super(settings.prepares);
    watch.start(this.pool);
  }

  static async open(config: MonbanConfig, log: Log): Promise<Database> {
    const address = await locateDatabase(config);
    const timeoutMs = config.database.timeout * 1000;
    const settings = connectionSettings(config);
    const watch = new OutageWatch(address.url, timeoutMs, log);
    const pool = new pg.Pool({
      connectionString: address.url,
      ...settings.pool,
      ...watch.poolOptions,
    });
    pool.on('error', (err) => log.warn('An idle database connection was lost', { err }));
    try {
      const applied = await ensureMigrated(pool, address.url, timeoutMs);
      return new Database(pool, address, settings, watch, applied);
    } catch (error) {
      await pool.end();
      await address.release();
      throw explainFailureToOpen(error as Error);
    }
  }

  get load(): Record<'busy' | 'idle' | 'waiting', number> {
    const { totalCount, idleCount, waitingCount } = this.pool;
    return { busy: totalCount - idleCount, idle: idleCount, waiting: waitingCount };
  }

  /** Commits what `work` did, or rolls it back if `work` throws. Do no hashing or mailing inside. */
  transaction<T>(work: (tx: Transaction) => Promise<T>): Promise<T> {
    return this.withConnection((client) => Transaction.around(client, this.settings, work));
  }

  afterCommit(effect: () => void): void {
    effect();
  }

  async onApplicationShutdown(): Promise<void> {
    if (!this.pool.ending) await this.pool.end();
    this.watch.stop();
    await this.address.release();
  }

  protected async withConnection<T>(use: (client: pg.PoolClient) => Promise<T>): Promise<T> {
    if (this.watch.outage) throw new DatabaseUnavailableError(this.watch.outage);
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

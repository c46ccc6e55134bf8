import pg from 'pg';
import sql, { raw, type Sql } from 'sql-template-tag';
import { ConfigError, type MonbanConfig } from '../config/index.js';
import { NO_TIME_LIMITS } from './connection-settings.js';
import { locateDatabase } from './database-url.js';
import { Queryable } from './queryable.js';

const FETCH = 2000;

/** A statement's rows, fetched as they are asked for. */
export class Cursor<Row> {
  private rows: Row[] = [];
  private position = 0;

  constructor(private readonly fetch: () => Promise<Row[]>) {}

  /** The next rows: up to `limit`, and only for as long as they are wanted. */
  async take(limit: number, isWanted: (row: Row) => boolean = () => true): Promise<Row[]> {
    const taken: Row[] = [];
    while (taken.length < limit) {
      if (this.position === this.rows.length) [this.rows, this.position] = [await this.fetch(), 0];
      const row = this.rows[this.position];
      if (row === undefined || !isWanted(row)) break;
      taken.push(row);
      this.position += 1;
    }
    return taken;
  }
}

/**
 * The database as it was at one moment, for a command that reads a lot and must change nothing.
 * It runs no migration and has no time limit, and a standby or a read-only role will do.
 */
export class Snapshot extends Queryable {
  private cursors = 0;

  private constructor(private readonly client: pg.PoolClient) {
    super();
  }

  static async read<T>(config: MonbanConfig, work: (db: Snapshot) => Promise<T>): Promise<T> {
    const address = await locateDatabase(config);
    const pool = new pg.Pool({
      connectionString: address.url,
      application_name: 'monban',
      connectionTimeoutMillis: config.database.timeout * 1000,
      keepAlive: true,
    });
    let client: pg.PoolClient | undefined;
    try {
      client = await pool.connect().catch(({ message, code }: NodeJS.ErrnoException) => {
        throw ConfigError.about('database.url', `must name a running database: ${message || code}`);
      });
      // A lost connection fails the next statement. Unheard, it would end the process instead.
      const snapshot = new Snapshot(client.on('error', () => undefined));
      await snapshot.run(sql`BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY; ${NO_TIME_LIMITS}`);
      return await work(snapshot);
    } finally {
      client?.release(true);
      await pool.end();
      await address.release();
    }
  }

  cursor<Row>(statement: Sql): Cursor<Row> {
    const name = raw(`cursor_${this.cursors++}`);
    let declared: Promise<unknown> | undefined;
    return new Cursor(async () => {
      await (declared ??= this.run(sql`DECLARE ${name} NO SCROLL CURSOR FOR ${statement}`));
      return this.rows<Row>(sql`FETCH ${raw(String(FETCH))} FROM ${name}`);
    });
  }

  afterCommit(): never {
    throw new Error('A snapshot commits nothing');
  }

  protected withConnection<T>(use: (client: pg.PoolClient) => Promise<T>): Promise<T> {
    return use(this.client);
  }
}

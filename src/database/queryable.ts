import type pg from 'pg';
import type { Sql } from 'sql-template-tag';
import { classify } from './database.errors.js';

export interface QueryOptions {
  /** A name under which each connection parses and plans the statement only once. */
  prepareAs?: string;
}

/** Somewhere to run a statement: the pool, or one transaction. */
export abstract class Queryable {
  /** @param prepares whether to heed `prepareAs`. */
  constructor(private readonly prepares = false) {}

  protected abstract withConnection<T>(use: (client: pg.PoolClient) => Promise<T>): Promise<T>;

  /** Runs `effect` once everything written here so far is committed, and never after a rollback. */
  abstract afterCommit(effect: () => void): void;

  async rows<Row>(statement: Sql, options?: QueryOptions): Promise<Row[]> {
    return (await this.send(statement, options)).rows as Row[];
  }

  async first<Row>(statement: Sql, options?: QueryOptions): Promise<Row | undefined> {
    return (await this.rows<Row>(statement, options))[0];
  }

  /** For a statement that always yields a row. */
  async one<Row>(statement: Sql, options?: QueryOptions): Promise<Row> {
    const row = await this.first<Row>(statement, options);
    if (row === undefined) throw new Error('A statement that must yield a row yielded none');
    return row;
  }

  /** Resolves to the number of rows changed. */
  async run(statement: Sql, options?: QueryOptions): Promise<number> {
    return (await this.send(statement, options)).rowCount ?? 0;
  }

  private send({ text, values }: Sql, { prepareAs }: QueryOptions = {}): Promise<pg.QueryResult> {
    return this.withConnection((client) =>
      client
        .query({ name: this.prepares ? prepareAs : undefined, text, values })
        .catch((error: unknown) => {
          throw classify(error);
        }),
    );
  }
}

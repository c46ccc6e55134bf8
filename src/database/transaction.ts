import type pg from 'pg';
import sql from 'sql-template-tag';
import { advisoryLock, advisoryLockIfFree } from './advisory-lock.js';
import type { ConnectionSettings } from './connection-settings.js';
import { DatabaseUnavailableError } from './database.errors.js';
import { Queryable } from './queryable.js';

/** One transaction on one connection. A method that takes one must commit with its caller's work. */
export class Transaction extends Queryable {
  private readonly effects: (() => void)[] = [];

  private constructor(
    private readonly client: pg.PoolClient,
    prepares: boolean,
  ) {
    super(prepares);
  }

  static async around<T>(
    client: pg.PoolClient,
    { begin, prepares }: ConnectionSettings,
    work: (tx: Transaction) => Promise<T>,
  ): Promise<T> {
    const tx = new Transaction(client, prepares);
    await tx.run(begin);
    let result: T;
    try {
      result = await work(tx);
      await tx.run(sql`COMMIT`);
    } catch (error) {
      // A connection that has stopped answering is closed instead, which also rolls back.
      if (!(error instanceof DatabaseUnavailableError)) await tx.run(sql`ROLLBACK`);
      throw error;
    }
    for (const effect of tx.effects) effect();
    return result;
  }

  /** Takes turns with every transaction, on any instance, that locks the same name. */
  async lock(name: string): Promise<void> {
    await this.run(advisoryLock(name));
  }

  /** Like {@link lock}, but resolves to `false` instead of waiting. */
  async lockIfFree(name: string): Promise<boolean> {
    return (await this.one<{ isTaken: boolean }>(advisoryLockIfFree(name))).isTaken;
  }

  afterCommit(effect: () => void): void {
    this.effects.push(effect);
  }

  protected withConnection<T>(use: (client: pg.PoolClient) => Promise<T>): Promise<T> {
    return use(this.client);
  }
}

import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import sql, { raw, type Sql } from 'sql-template-tag';
import { MonbanConfig } from '../config/index.js';
import { Log } from '../log/index.js';
import { Database } from './database.js';
import { Repeater } from './repeater.js';
import type { Transaction } from './transaction.js';

/** One step of a periodic job. Resolves to `true` if there is more to do. */
type Step = (tx: Transaction) => Promise<boolean | void>;

/** Small enough that no request waits long behind a purge's locks. */
const PURGE_BATCH = 1000;
/** Soon, for a server that restarts often, but not while it is starting. */
const FIRST_RUN_MS = 30_000;

/** Periodic jobs. Every instance offers to run them, and whichever gets a job's lock does. */
@Injectable()
export class Housekeeping implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly jobs = new Map<string, Step>();
  private readonly intervalMs: number;
  private readonly repeater: Repeater;

  constructor(
    config: MonbanConfig,
    private readonly db: Database,
    private readonly log: Log,
  ) {
    this.intervalMs = config.housekeeping.interval * 1000;
    this.repeater = new Repeater(
      this.intervalMs,
      () => this.runAll(),
      (err) => log.warn('Housekeeping failed', { err }),
    );
  }

  add(name: string, step: Step): void {
    this.jobs.set(name, step);
  }

  /** Deletes a table's rows that meet the condition, a batch to a transaction. */
  purge(table: string, condition: Sql): void {
    const from = raw(`monban.${table}`);
    const batch = sql`SELECT ctid FROM ${from} WHERE ${condition} LIMIT ${PURGE_BATCH} FOR UPDATE SKIP LOCKED`;
    const statement = sql`DELETE FROM ${from} WHERE ctid = ANY(ARRAY(${batch}))`;
    this.add(`purge ${table}`, async (tx) => {
      // Tells the triggers behind the feed of revocations that these rows are no news.
      await tx.run(sql`SET LOCAL monban.purging = on`);
      return (await tx.run(statement)) === PURGE_BATCH;
    });
  }

  onApplicationBootstrap(): void {
    this.repeater.runIn(Math.min(this.intervalMs, FIRST_RUN_MS));
  }

  onModuleDestroy(): Promise<void> {
    return this.repeater.stop();
  }

  private async runAll(): Promise<void> {
    for (const [job, step] of this.jobs) {
      // One job's failure does not keep the others from their turn.
      await this.run(job, step).catch((err: unknown) =>
        this.log.warn('A job failed', { job, err }),
      );
    }
  }

  private async run(job: string, step: Step): Promise<void> {
    let hasMore: boolean | void = true;
    while (hasMore && !this.repeater.isStopped) {
      hasMore = await this.db.transaction(
        async (tx) => (await tx.lockIfFree(`job:${job}`)) && step(tx),
      );
    }
  }
}

import {
  Injectable,
  type OnApplicationBootstrap,
  type OnApplicationShutdown,
} from '@nestjs/common';
import { MonbanConfig } from '../../config/index.js';
import { Database, Repeater, type Transaction } from '../../database/index.js';
import { Log } from '../../log/index.js';
import { type Chain, NEW_CHAIN } from './chain.js';
import { ChainStore, type Head, UNREADABLE_CHAIN } from './chain.store.js';
import { Horizon } from './horizon.js';
import { SealWriter } from './seal-writer.js';
import { nameOf } from './seal.js';

const LOCK = 'job:seal audit_events';
/** A request's transaction is over long before this. A slower one is left to the next round. */
const PATIENCE_MS = 500;
const STUCK_MS = 60_000;
/** What is left of Kubernetes' 30 seconds after draining. A backlog can wait for the next start. */
const SHUTDOWN_MS = 3000;

/** Seals new events in the background. Every instance offers to, and whichever gets the lock does. */
@Injectable()
export class AuditSealer implements OnApplicationBootstrap, OnApplicationShutdown {
  private readonly intervalMs: number;
  private readonly repeater: Repeater;
  private horizon?: Horizon;
  private longestSeen = NEW_CHAIN;
  private isStarted = false;
  private stopAt = Infinity;

  constructor(
    config: MonbanConfig,
    private readonly db: Database,
    private readonly chains: ChainStore,
    private readonly writer: SealWriter,
    private readonly log: Log,
  ) {
    this.intervalMs = config.audit.sealInterval * 1000;
    this.repeater = new Repeater(this.intervalMs, () => this.sealNewEvents(), this.warn);
  }

  async onApplicationBootstrap(): Promise<void> {
    this.isStarted = true;
    await this.readUnderCurrentSecret().catch(this.warn);
    this.repeater.runIn(this.intervalMs);
  }

  /** By now the last request has been answered, and the database is still open. */
  async onApplicationShutdown(): Promise<void> {
    if (!this.isStarted) return;
    this.isStarted = false;
    this.stopAt = performance.now() + SHUTDOWN_MS;
    await this.repeater.stop();
    this.horizon = undefined;
    if (performance.now() < this.stopAt) await this.sealNewEvents().catch(this.warn);
  }

  async sealNewEvents(): Promise<void> {
    const chain = await this.readUnderCurrentSecret();
    if (!chain) return this.log.error(UNREADABLE_CHAIN);
    // Kept from round to round: with a new one each time, slow writers that overlap would never end.
    const horizon = (this.horizon ??= await Horizon.after(this.db, chain.end.lastId));
    if (!horizon) return;
    if (!(await horizon.settle(this.db, PATIENCE_MS))) {
      const isStuck = performance.now() - horizon.seenAt > STUCK_MS;
      if (isStuck) this.log.warn('An open transaction holds up the sealing of the audit log');
      return;
    }
    this.horizon = undefined;

    let hasMore = true;
    while (hasMore && performance.now() < this.stopAt) {
      hasMore = await this.db.transaction((tx) => this.sealBatch(tx, horizon.id));
    }
  }

  private async sealBatch(tx: Transaction, settledId: string): Promise<boolean> {
    // At a shutdown there is no next round, so it waits for its turn.
    if (!this.isStarted) await tx.lock(LOCK);
    else if (!(await tx.lockIfFree(LOCK))) return false;

    const chain = await this.furthest(() => this.chains.lock(tx));
    const longer = chain && (await this.writer.extend(tx, chain, settledId));
    if (!longer || longer === chain) return false;
    await this.chains.write(tx, longer);
    tx.afterCommit(() => this.remember(longer));
    return longer.end.lastId !== settledId;
  }

  /** The head carries the keys of former secrets, so moving it is all that a new secret takes. */
  private readUnderCurrentSecret(): Promise<Chain | undefined> {
    return this.furthest(async () => {
      const head = await this.chains.read(this.db);
      if (!head.chain || !head.isUnderFormerSecret) return head;
      return this.db.transaction(async (tx) => {
        const { chain } = await this.chains.lock(tx);
        if (chain) await this.chains.write(tx, chain);
        return { chain };
      });
    });
  }

  /** If an older copy of the head was put back, going on from the true end leaves the gap in view. */
  private async furthest(read: () => Promise<Head>): Promise<Chain | undefined> {
    const seen = this.longestSeen;
    const { chain } = await read();
    if (chain && chain.end.number < seen.end.number) {
      this.log.error('The audit chain has been cut short', { seal: nameOf(seen.end) });
      return seen;
    }
    if (chain) this.remember(chain);
    return chain;
  }

  private remember(chain: Chain): void {
    if (chain.end.number >= this.longestSeen.end.number) this.longestSeen = chain;
  }

  private readonly warn = (err: unknown) => this.log.warn('Sealing the audit log failed', { err });
}

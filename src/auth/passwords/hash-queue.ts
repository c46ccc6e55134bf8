import { availableParallelism } from 'node:os';
import PQueue from 'p-queue';
import { MonbanError } from '../../http/index.js';

export interface Turn {
  /** Who is asking, so that one client's flood delays that client alone. */
  client: string;
  /** Runs after any wait, and throws if the hash is no longer worth its cost. */
  afterWaiting?: () => Promise<unknown>;
}

/** bcrypt runs on libuv's threads. One of those and one core stay free for everything else. */
function hashesAtOnce(): number {
  const threads = Number(process.env.UV_THREADPOOL_SIZE) || 4;
  return Math.max(1, Math.min(threads, availableParallelism()) - 1);
}

/** A bounded queue in which every client's first hash goes before anyone's second. */
export class HashQueue {
  private readonly queue = new PQueue({ concurrency: hashesAtOnce() });
  private readonly openByClient = new Map<string, number>();

  constructor(private readonly maxWaiting: number) {}

  get load(): Record<'running' | 'waiting', number> {
    return { running: this.queue.pending, waiting: this.queue.size };
  }

  async run<T>(
    work: () => Promise<T>,
    { client, afterWaiting }: Turn = { client: '' },
  ): Promise<T> {
    const open = this.openByClient.get(client) ?? 0;
    const ahead = this.queue.size + this.queue.pending - this.queue.concurrency;
    // A client with nothing in the queue may use a reserve, which no single flood can fill.
    if (ahead >= this.maxWaiting * (open === 0 ? 2 : 1)) {
      throw new MonbanError('overloaded', { retryAfter: 2 });
    }

    this.count(client, +1);
    const task = ahead >= 0 && afterWaiting ? () => afterWaiting().then(work) : work;
    return this.queue.add(task, { priority: -open }).finally(() => this.count(client, -1));
  }

  private count(client: string, change: number): void {
    const open = (this.openByClient.get(client) ?? 0) + change;
    if (open > 0) this.openByClient.set(client, open);
    else this.openByClient.delete(client);
  }
}

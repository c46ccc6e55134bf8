import { setTimeout as sleep } from 'node:timers/promises';
import { FeedClient } from './feed-client.js';
import type { Settings } from './options.js';
import { Replica } from './replica.js';
import { VerifyError } from './verify.error.js';

const RETRY_MS = { first: 50, longest: 1000 };
/** Each refusal is an event in Monban's audit log. */
const RETRY_REFUSED_MS = 10_000;

const warn = ({ message, cause }: Error) =>
  process.emitWarning(`The feed of revocations cannot be followed: ${message}`, {
    type: 'MonbanWarning',
    detail: (cause as Error | undefined)?.message,
  });

/** Keeps a replica up to date, over as many connections as it takes, and knows how fresh it is. */
export class Subscription {
  readonly replica = new Replica();
  private readonly closing = new AbortController();
  private readonly waiting = new Set<() => void>();
  private readonly running: Promise<void>;
  private syncs = 0;
  private syncedAt = -Infinity;
  /** Since the last `sync`. */
  private failure?: Error;

  constructor(private readonly settings: Settings) {
    this.running = this.run();
  }

  assertInTouch(): void {
    if (this.closing.signal.aborted) throw new VerifyError('closed');
    if (performance.now() - this.syncedAt > this.settings.maxStaleness * 1000) throw this.fault();
  }

  fault(): VerifyError {
    const cause = this.failure;
    return cause instanceof VerifyError ? cause : new VerifyError('no_feed', { cause });
  }

  /** Waits for the first catch-up, or for Monban to turn the client down. */
  started(ms: number): Promise<boolean> {
    return this.until(() => this.syncs > 0 || this.failure instanceof VerifyError, ms);
  }

  /** Waits for all that is committed by now. The next `sync` may be from a read already under way. */
  caughtUp(ms: number): Promise<boolean> {
    const wanted = this.syncs + 2;
    return this.until(() => this.syncs >= wanted, ms);
  }

  close(): Promise<void> {
    this.closing.abort();
    this.wake();
    return this.running;
  }

  private async run(): Promise<void> {
    const { signal } = this.closing;
    const client = new FeedClient(this.settings, signal);
    let pause = RETRY_MS.first;
    while (!signal.aborted) {
      try {
        for await (const event of client.read(this.replica.cursor)) {
          this.replica.apply(event);
          if (event.name !== 'sync') continue;
          this.noteSync();
          pause = RETRY_MS.first;
        }
      } catch (error) {
        if (!signal.aborted) this.noteFailure(error as Error);
      }
      const ms = this.failure instanceof VerifyError ? RETRY_REFUSED_MS : pause;
      // At random, so that the followers of an instance that stops do not all come back together.
      await sleep(ms * (0.5 + Math.random() / 2), undefined, { signal }).catch(() => {});
      pause = Math.min(pause * 2, RETRY_MS.longest);
    }
  }

  private noteSync(): void {
    this.syncs++;
    this.syncedAt = performance.now();
    this.failure = undefined;
    this.wake();
  }

  private noteFailure(error: Error): void {
    const { onError } = this.settings;
    const isNews = error.name !== this.failure?.name;
    this.failure = error;
    // Outside this loop, which a listener that throws must not end.
    if (onError) queueMicrotask(() => onError(error));
    else if (isNews) warn(error);
    this.wake();
  }

  private wake(): void {
    for (const check of this.waiting) check();
  }

  private until(isMet: () => boolean, ms: number): Promise<boolean> {
    const isOver = () => isMet() || this.closing.signal.aborted;
    if (isOver() || ms <= 0) return Promise.resolve(isMet());
    return new Promise((resolve) => {
      const finish = () => {
        clearTimeout(timer);
        this.waiting.delete(check);
        resolve(isMet());
      };
      const check = () => isOver() && finish();
      const timer = setTimeout(finish, ms);
      this.waiting.add(check);
    });
  }
}

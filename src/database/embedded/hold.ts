import { existsSync } from 'node:fs';
import { Claim } from './claims.js';
import { StartError } from './errors.js';
import type { Home } from './home.js';
import { beginShutdown, findPostmaster } from './postmaster.js';
import { until, untilSync } from './wait.js';

/**
 * One user's share in the server; the last to let go stops it. Taking and releasing happen under
 * one lock, so nobody joins a server that someone else has decided to stop.
 */
export class Hold {
  private static readonly open = new Set<Hold>();

  private readonly lock: Claim;
  private readonly share: Claim;
  private released?: Promise<void>;

  constructor(private readonly home: Home) {
    this.lock = new Claim(home.lock);
    this.share = new Claim(home.holders);
  }

  take<T>(start: () => Promise<T>): Promise<T> {
    if (Hold.open.size === 0) process.on('exit', Hold.releaseAllSync);
    Hold.open.add(this);
    return this.locked(() => {
      this.share.stake();
      return start();
    });
  }

  readonly release = (): Promise<void> =>
    (this.released ??= this.leave().finally(() => {
      Hold.open.delete(this);
      if (Hold.open.size === 0) process.off('exit', Hold.releaseAllSync);
    }));

  private async leave(): Promise<void> {
    if (this.wasDeleted()) return;
    await this.locked(async () => {
      if (this.stopIfLast() && !(await until(this.hasStopped))) {
        throw new Error(`The embedded PostgreSQL is not stopping. See ${this.home.log}.`);
      }
    });
  }

  private leaveSync(): void {
    if (this.wasDeleted() || !untilSync(() => this.lock.stakeAlone())) return;
    if (this.stopIfLast()) untilSync(this.hasStopped);
    this.lock.withdraw();
  }

  private static releaseAllSync(this: void): void {
    // A hold caught in the middle of opening will never resume to unlock for the others.
    for (const hold of Hold.open) hold.lock.withdraw();
    for (const hold of Hold.open) hold.leaveSync();
  }

  private stopIfLast(): boolean {
    this.share.withdraw();
    if (this.share.hasRivals()) return false;
    beginShutdown(this.home);
    return true;
  }

  private readonly hasStopped = () => !findPostmaster(this.home);

  /** PostgreSQL notices within a minute that its folder is gone, and stops by itself. */
  private wasDeleted(): boolean {
    return !existsSync(this.home.holders);
  }

  private async locked<T>(work: () => Promise<T>): Promise<T> {
    if (!(await until(() => this.lock.stakeAlone()))) {
      throw new StartError(
        'another process has been starting or stopping it for too long.',
        `End the process whose pid begins the file name in ${this.home.lock}`,
      );
    }
    try {
      return await work();
    } finally {
      this.lock.withdraw();
    }
  }
}

import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import bcrypt from 'bcrypt';
import { MonbanConfig } from '../../config/index.js';
import { inputFor } from './bcrypt-input.js';
import { HashQueue, type Turn } from './hash-queue.js';
import { isImported, matchesImported } from './imported/imported-hashes.js';

function hashAt(cost: number, password: string): Promise<string> {
  const salt = bcrypt.genSaltSync(cost);
  return bcrypt.hash(inputFor(password, salt), salt);
}

@Injectable()
export class PasswordHasher {
  private readonly cost: number;
  private readonly queue: HashQueue;
  private lastHashMs?: number;

  constructor({ auth }: MonbanConfig) {
    this.cost = auth.password.cost;
    this.queue = new HashQueue(auth.password.maxQueue);
  }

  get load(): HashQueue['load'] {
    return this.queue.load;
  }

  hash(password: string): Promise<string> {
    return this.queue.run(() => this.timedHash(password));
  }

  /** A refusal takes the same time whether there is no hash, a weak one or a current one. */
  verify(password: string, hash: string | null | undefined, turn: Turn): Promise<boolean> {
    return this.queue.run(async () => {
      if (!hash) {
        await this.timedHash(password);
        return false;
      }
      if (isImported(hash)) return this.verifyImported(password, hash);
      if (await bcrypt.compare(inputFor(password, hash), hash)) return true;
      // Each step of cost doubles the work, so the steps in between add up to what is missing.
      for (let cost = bcrypt.getRounds(hash); cost < this.cost; cost++)
        await hashAt(cost, password);
      return false;
    }, turn);
  }

  isOutdated(hash: string): boolean {
    return isImported(hash) || bcrypt.getRounds(hash) < this.cost;
  }

  /** Another scheme's work cannot be counted in bcrypt's steps, so the clock makes up the rest. */
  private async verifyImported(password: string, hash: string): Promise<boolean> {
    const start = performance.now();
    if (await matchesImported(password, hash)) return true;
    if (this.lastHashMs === undefined) await this.timedHash(password);
    else await sleep(Math.max(0, start + this.lastHashMs - performance.now()));
    return false;
  }

  private async timedHash(password: string): Promise<string> {
    const start = performance.now();
    const hash = await hashAt(this.cost, password);
    this.lastHashMs = performance.now() - start;
    return hash;
  }
}

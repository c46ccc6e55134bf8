import { createHash } from 'node:crypto';

/** Choices that depend on the seed alone. */
export class Random {
  drawn = 0;

  constructor(seed) {
    this.seed = seed;
  }

  pick(items) {
    const digest = createHash('sha256').update(`${this.seed}:${this.drawn++}`).digest();
    return items[digest.readUInt32BE() % items.length];
  }
}

import { Injectable } from '@nestjs/common';
import type { Transaction } from '../database/index.js';
import type { KeyAlgorithm } from './algorithms.js';
import type { KeyStatus } from './key-description.js';
import { generateKey } from './key-material.js';
import { SigningKeysStore, type StoredKey } from './signing-keys.store.js';

const generated = (keys: StoredKey[], status: KeyStatus) =>
  keys.filter((key) => key.source === 'generated' && key.status === status);

/**
 * Each generated algorithm has an active key and a next one. The next is published from the moment
 * that it is made, so other services hold it long before a rotation puts it to work.
 */
@Injectable()
export class KeyRotation {
  constructor(private readonly store: SigningKeysStore) {}

  /** Resolves to the ids of the keys that were retired. */
  async rotate(tx: Transaction): Promise<string[]> {
    const active = generated(await this.store.lockAll(tx), 'active');
    const kids = active.map(({ kid }) => kid);
    await this.store.retire(tx, kids);
    for (const { algorithm } of active) await this.replenish(tx, algorithm);
    return kids;
  }

  /** Ends a key's life at once, and fills its place. Resolves to its status before, if it exists. */
  async withdraw(tx: Transaction, kid: string): Promise<KeyStatus | undefined> {
    const key = (await this.store.lockAll(tx)).find((each) => each.kid === kid);
    if (!key || key.status === 'withdrawn') return key?.status;
    await this.store.withdraw(tx, kid);
    // A key file's place is filled too, or a file with the only RS256 key would leave no signer.
    if (key.status === 'active' || key.status === 'next') await this.replenish(tx, key.algorithm);
    return key.status;
  }

  /** Sees to it that the algorithm has both its keys, promoting the next if none is active. */
  async replenish(tx: Transaction, algorithm: KeyAlgorithm): Promise<void> {
    const keys = (await this.store.lockAll(tx)).filter((key) => key.algorithm === algorithm);
    const [[active], [next]] = [generated(keys, 'active'), generated(keys, 'next')];
    if (active && next) return;

    if (next) await this.store.activate(tx, next.kid);
    else if (!active) await this.store.put(tx, await generateKey(algorithm), 'generated');
    await this.store.put(tx, await generateKey(algorithm), 'generated', 'next');
  }
}

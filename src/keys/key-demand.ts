import { Injectable } from '@nestjs/common';
import { MonbanConfig, type SigningAlgorithm } from '../config/index.js';
import { sql, type Transaction } from '../database/index.js';
import type { KeyAlgorithm } from './algorithms.js';
import { KeyRotation } from './key-rotation.js';
import { SigningKeysStore } from './signing-keys.store.js';

/** OpenID Connect Core, section 15.1: every provider can sign with it. */
const OIDC_ALGORITHM: SigningAlgorithm = 'RS256';

/** Decides which algorithms have generated keys: those of the settings, and those asked for since. */
@Injectable()
export class KeyDemand {
  constructor(
    private readonly config: MonbanConfig,
    private readonly store: SigningKeysStore,
    private readonly rotation: KeyRotation,
  ) {}

  /** Gives each algorithm its keys, now and at every later start. */
  async add(tx: Transaction, algorithms: KeyAlgorithm[]): Promise<void> {
    await this.store.lockAll(tx);
    await tx.run(sql`
      INSERT INTO monban.demanded_algorithms (algorithm)
      SELECT unnest(${algorithms}::text[]) ON CONFLICT DO NOTHING`);
    for (const algorithm of this.notFromFile(algorithms))
      await this.rotation.replenish(tx, algorithm);
  }

  async toGenerate(tx: Transaction): Promise<Set<KeyAlgorithm>> {
    const demanded = await tx.rows<{ algorithm: KeyAlgorithm }>(
      sql`SELECT algorithm FROM monban.demanded_algorithms`,
    );
    const named = [this.config.auth.jwt.algorithm, OIDC_ALGORITHM];
    return this.notFromFile([...named, ...demanded.map(({ algorithm }) => algorithm)]);
  }

  private notFromFile(algorithms: KeyAlgorithm[]): Set<KeyAlgorithm> {
    const { keyFile, algorithm } = this.config.auth.jwt;
    return new Set(algorithms.filter((each) => !keyFile || each !== algorithm));
  }
}

import { Injectable } from '@nestjs/common';
import { ConfigError, MonbanConfig } from '../config/index.js';
import { Database, type Transaction } from '../database/index.js';
import { KeyDemand } from './key-demand.js';
import { readKeyFile } from './key-file.js';
import type { KeyMaterial } from './key-material.js';
import { KeyRotation } from './key-rotation.js';
import { Secrets } from './secrets.js';
import { SigningKeysStore, type StoredKey, verifies } from './signing-keys.store.js';

/** Brings the stored keys in line with the settings, at every start. */
@Injectable()
export class KeySetup {
  constructor(
    private readonly config: MonbanConfig,
    private readonly db: Database,
    private readonly store: SigningKeysStore,
    private readonly rotation: KeyRotation,
    private readonly demand: KeyDemand,
    private readonly secrets: Secrets,
  ) {}

  /** Resolves to the keys of `auth.jwt.keyFile`, which live only in memory. */
  async run(): Promise<KeyMaterial[]> {
    const { keyFile, algorithm } = this.config.auth.jwt;
    const fileKeys = keyFile ? await readKeyFile(keyFile, algorithm) : [];

    await this.db.transaction(async (tx) => {
      const stored = await this.store.lockAll(tx);
      refuseWithdrawn(fileKeys[0], stored);
      for (const key of stored.filter(verifies)) await this.moveToCurrentSecret(tx, key);

      const toGenerate = await this.demand.toGenerate(tx);
      const isWanted = (key: StoredKey) =>
        key.source === 'file'
          ? fileKeys.some(({ kid }) => kid === key.kid)
          : toGenerate.has(key.algorithm);
      const inUse = stored.filter(({ status }) => status === 'active' || status === 'next');
      await this.store.retire(
        tx,
        inUse.filter((key) => !isWanted(key)).map(({ kid }) => kid),
      );

      for (const key of fileKeys) await this.store.put(tx, key, 'file');
      for (const wanted of toGenerate) await this.rotation.replenish(tx, wanted);
    });
    return fileKeys;
  }

  private async moveToCurrentSecret(tx: Transaction, key: StoredKey): Promise<void> {
    const { kid, sealedSecret } = key;
    if (!sealedSecret || this.secrets.isSealedUnderCurrentSecret('signing-key', sealedSecret))
      return;
    const jwk = this.store.unseal(key);
    if (jwk) return this.store.reseal(tx, kid, jwk);
    throw ConfigError.about(
      'auth.secret',
      'does not open the signing keys in this database; restore the earlier secret, or list it in auth.previousSecrets',
    );
  }
}

function refuseWithdrawn(signer: KeyMaterial | undefined, stored: StoredKey[]): void {
  if (stored.some(({ kid, status }) => kid === signer?.kid && status === 'withdrawn')) {
    throw ConfigError.about('auth.jwt.keyFile', 'holds a key that was withdrawn; use a new key');
  }
}

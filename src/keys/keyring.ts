import type { JsonWebKey, KeyObject } from 'node:crypto';
import { Injectable, type OnModuleInit } from '@nestjs/common';
import { MonbanConfig } from '../config/index.js';
import { Batcher, Database, DatabaseUnavailableError } from '../database/index.js';
import { isForSigning, useOf } from './algorithms.js';
import { keyFromJwk, type KeyMaterial, verifyingHalfOf } from './key-material.js';
import { KeySetup } from './key-setup.js';
import { SigningKeysStore, type StoredKey, verifies } from './signing-keys.store.js';

interface HeldKey extends Omit<StoredKey, 'sealedSecret'> {
  verifyWith?: KeyObject;
  /** The private or shared key, if this instance has it. */
  secret?: KeyObject;
}

type UsableKey = HeldKey & { secret: KeyObject };

const labelsOf = ({ kid, algorithm }: HeldKey) => ({ kid, alg: algorithm, use: useOf(algorithm) });

/**
 * This instance's copy of the signing keys. Nothing polls: the query behind every request also
 * reads the keys' stamp, and the copy is reloaded when that has moved.
 */
@Injectable()
export class Keyring implements OnModuleInit {
  private keys = new Map<string, HeldKey>();
  private loadedStamp?: string;
  private fileKeys: KeyMaterial[] = [];
  private readonly reloads = new Batcher<void, never>(() => this.load().then(() => []));

  constructor(
    private readonly config: MonbanConfig,
    private readonly db: Database,
    private readonly store: SigningKeysStore,
    private readonly setup: KeySetup,
  ) {}

  async onModuleInit(): Promise<void> {
    this.fileKeys = await this.setup.run();
    await this.load();
  }

  /** Changes whenever this copy does. */
  get stamp(): string | undefined {
    return this.loadedStamp;
  }

  isBehind(stamp: string): boolean {
    return stamp !== this.stamp;
  }

  reload(): Promise<void> {
    return this.reloads.call();
  }

  /** While the database is away, the keys that this instance saw last stay in use. */
  reloadIfReachable(): Promise<void> {
    return this.reload().catch((error: unknown) => {
      if (!(error instanceof DatabaseUnavailableError)) throw error;
    });
  }

  /** The key that signs access tokens. */
  signer(wanted = this.config.auth.jwt.algorithm): KeyMaterial {
    const signers = this.usable().flatMap(({ kid, algorithm, status, secret }) =>
      isForSigning(algorithm) && (status === 'active' || kid === this.fileKeys[0]?.kid)
        ? [{ kid, algorithm, key: secret }]
        : [],
    );
    // Another algorithm serves while instances with other key settings run on the same database.
    const chosen = signers.find(({ algorithm }) => algorithm === wanted) ?? signers[0];
    if (!chosen) throw new Error('No signing key can be opened; check auth.secret');
    return chosen;
  }

  /** Also finds a key that is out of force, so that its tokens can be told from forgeries. */
  async verifier(kid: string): Promise<KeyMaterial | undefined> {
    if (!this.keys.has(kid)) await this.reload();
    const held = this.keys.get(kid);
    if (!held?.verifyWith || !isForSigning(held.algorithm)) return undefined;
    return { kid, algorithm: held.algorithm, key: held.verifyWith };
  }

  isInForce(kid: string): boolean {
    const held = this.keys.get(kid);
    return held !== undefined && verifies(held);
  }

  publicKeys(): JsonWebKey[] {
    return [...this.keys.values()]
      .filter((key) => key.publicJwk && verifies(key))
      .map((key) => ({ ...key.publicJwk, ...labelsOf(key) }));
  }

  /** The private keys that are in force. The first of each algorithm is the one to sign with. */
  privateKeys(): JsonWebKey[] {
    return this.usable()
      .filter(({ secret }) => secret.type === 'private')
      .map((key) => ({ ...key.secret.export({ format: 'jwk' }), ...labelsOf(key) }));
  }

  /** In order of preference: the key file's signer, the active generated keys, and the rest. */
  private usable(): UsableKey[] {
    const rankOf = ({ kid, source, status }: HeldKey) => {
      if (kid === this.fileKeys[0]?.kid) return 0;
      return source === 'generated' && status === 'active' ? 1 : 2;
    };
    return [...this.keys.values()]
      .filter((key): key is UsableKey => key.secret !== undefined && verifies(key))
      .sort((one, other) => rankOf(one) - rankOf(other));
  }

  private async load(): Promise<void> {
    const stored = await this.store.all(this.db);
    if (stored[0]?.stamp === this.stamp) return;
    this.keys = new Map(stored.map((key) => [key.kid, this.hold(key)]));
    this.loadedStamp = stored[0]?.stamp;
  }

  private hold(stored: StoredKey): HeldKey {
    const { kid, algorithm, source, status, publicJwk } = stored;
    const jwk = this.store.unseal(stored);
    const key = jwk
      ? keyFromJwk(JSON.parse(jwk) as JsonWebKey)
      : (this.fileKeys.find((file) => file.kid === kid)?.key ??
        (publicJwk && keyFromJwk(publicJwk)));
    const secret = key && key.type !== 'public' ? key : undefined;
    const verifyWith = key ? verifyingHalfOf(key) : undefined;
    return { kid, algorithm, source, status, publicJwk, verifyWith, secret };
  }
}

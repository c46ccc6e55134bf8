import type { JsonWebKey, KeyObject } from 'node:crypto';
import { Injectable, type OnModuleInit } from '@nestjs/common';
import { MonbanConfig, type SigningAlgorithm } from '../config/index.js';
import { Batcher, Database } from '../database/index.js';
import type { KeyStatus } from './key-description.js';
import { keyFromJwk, type KeyMaterial, verifyingHalfOf } from './key-material.js';
import { KeySetup } from './key-setup.js';
import { SigningKeysStore, type StoredKey, verifies } from './signing-keys.store.js';

interface HeldKey {
  kid: string;
  algorithm: SigningAlgorithm;
  status: KeyStatus;
  publicJwk: JsonWebKey | null;
  verifyWith?: KeyObject;
  signWith?: KeyObject;
}

/**
 * This instance's copy of the signing keys. Nothing polls: the query behind every request also
 * reads the keys' stamp, and the copy is reloaded when that has moved.
 */
@Injectable()
export class Keyring implements OnModuleInit {
  private keys = new Map<string, HeldKey>();
  private stamp?: string;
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

  isBehind(stamp: string): boolean {
    return stamp !== this.stamp;
  }

  reload(): Promise<void> {
    return this.reloads.call();
  }

  /** The key that signs access tokens. */
  signer(): KeyMaterial {
    const { algorithm } = this.config.auth.jwt;
    const usable = [...this.keys.values()].filter((key) => key.signWith && verifies(key));
    const active = usable.filter(({ status }) => status === 'active');
    // The later choices serve while instances with other key settings run on the same database.
    const chosen =
      usable.find(({ kid }) => kid === this.fileKeys[0]?.kid) ??
      active.find((key) => key.algorithm === algorithm) ??
      active[0];
    if (!chosen?.signWith) throw new Error('No signing key can be opened; check auth.secret');
    return { kid: chosen.kid, algorithm: chosen.algorithm, key: chosen.signWith };
  }

  /** Also finds a key that is out of force, so that its tokens can be told from forgeries. */
  async verifier(kid: string): Promise<KeyMaterial | undefined> {
    if (!this.keys.has(kid)) await this.reload();
    const held = this.keys.get(kid);
    return held?.verifyWith && { kid, algorithm: held.algorithm, key: held.verifyWith };
  }

  isInForce(kid: string): boolean {
    const held = this.keys.get(kid);
    return held !== undefined && verifies(held);
  }

  publicKeys(): JsonWebKey[] {
    return [...this.keys.values()]
      .filter((key) => key.publicJwk && verifies(key))
      .map(({ publicJwk, kid, algorithm }) => ({ ...publicJwk, kid, alg: algorithm, use: 'sig' }));
  }

  private async load(): Promise<void> {
    const stored = await this.store.all(this.db);
    if (stored[0]?.stamp === this.stamp) return;
    this.keys = new Map(stored.map((key) => [key.kid, this.hold(key)]));
    this.stamp = stored[0]?.stamp;
  }

  private hold(stored: StoredKey): HeldKey {
    const { kid, algorithm, status, publicJwk } = stored;
    const secret = this.store.unseal(stored);
    const key = secret
      ? keyFromJwk(JSON.parse(secret) as JsonWebKey)
      : (this.fileKeys.find((file) => file.kid === kid)?.key ??
        (publicJwk && keyFromJwk(publicJwk)));
    const signWith = key && key.type !== 'public' ? key : undefined;
    const verifyWith = key ? verifyingHalfOf(key) : undefined;
    return { kid, algorithm, status, publicJwk, verifyWith, signWith };
  }
}

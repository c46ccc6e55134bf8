import { Injectable } from '@nestjs/common';
import { MonbanConfig } from '../config/index.js';
import {
  isoTime,
  type Queryable,
  secondsFromNow,
  sql,
  type Transaction,
} from '../database/index.js';
import { type KeyAlgorithm, useOf } from './algorithms.js';
import type { KeyDescription, KeyStatus } from './key-description.js';
import { type KeyMaterial, publicJwkOf } from './key-material.js';
import { Secrets } from './secrets.js';
import type { SigningKeyEntity } from './signing-key.entity.js';

export type StoredKey = Pick<
  SigningKeyEntity,
  'kid' | 'algorithm' | 'source' | 'publicJwk' | 'sealedSecret'
> & { status: KeyStatus };

/** Not `now()`: a transaction that waited for the lock must see a key made while it waited. */
const STATUS = sql`CASE
  WHEN withdrawn_at IS NOT NULL THEN 'withdrawn'
  WHEN expires_at <= statement_timestamp() THEN 'expired'
  WHEN retires_at <= statement_timestamp() THEN 'retired'
  WHEN activates_at > statement_timestamp() THEN 'next'
  ELSE 'active' END`;

/** Changes whenever a key is added or moves on, by a write or by the passing of time. */
export const KEYS_STAMP = sql`(
  SELECT md5(string_agg(kid || ${STATUS}, '' ORDER BY kid)) FROM monban.signing_keys)`;

export const verifies = ({ status }: { status: KeyStatus }): boolean =>
  status !== 'expired' && status !== 'withdrawn';

@Injectable()
export class SigningKeysStore {
  constructor(
    private readonly config: MonbanConfig,
    private readonly secrets: Secrets,
  ) {}

  /** Newest first. */
  all(db: Queryable): Promise<(StoredKey & { stamp: string })[]> {
    return db.rows(sql`
      SELECT kid, algorithm, source, public_jwk AS "publicJwk", sealed_secret AS "sealedSecret",
        ${STATUS} AS status, ${KEYS_STAMP} AS stamp
      FROM monban.signing_keys ORDER BY activates_at DESC, kid`);
  }

  /** Every change to the keys starts here, so that instances take turns. */
  async lockAll(tx: Transaction): Promise<StoredKey[]> {
    await tx.lock('signing-keys');
    return this.all(tx);
  }

  /** Adds a key. A key file that names a known key brings it back into force. */
  async put(
    tx: Transaction,
    material: KeyMaterial<KeyAlgorithm>,
    source: StoredKey['source'],
    status: 'active' | 'next' = 'active',
  ): Promise<void> {
    const { kid, algorithm, key } = material;
    const jwk = source === 'file' ? null : JSON.stringify(key.export({ format: 'jwk' }));
    const sealed = jwk && this.secrets.seal('signing-key', kid, jwk);
    await tx.run(sql`
      INSERT INTO monban.signing_keys (kid, algorithm, source, public_jwk, sealed_secret, activates_at)
      VALUES (${kid}, ${algorithm}, ${source}, ${publicJwkOf(key)}, ${sealed},
        ${status === 'next' ? sql`'infinity'` : sql`now()`})
      ON CONFLICT (kid) DO UPDATE
      SET algorithm = excluded.algorithm, public_jwk = excluded.public_jwk,
        retires_at = NULL, expires_at = NULL`);
  }

  async activate(tx: Transaction, kid: string): Promise<void> {
    await tx.run(sql`UPDATE monban.signing_keys SET activates_at = now() WHERE kid = ${kid}`);
  }

  async withdraw(tx: Transaction, kid: string): Promise<void> {
    await tx.run(sql`
      UPDATE monban.signing_keys SET withdrawn_at = now(), sealed_secret = NULL WHERE kid = ${kid}`);
  }

  /** The public half stays, so that a token from long ago is still told from a forgery. */
  async eraseExpiredSecrets(tx: Transaction): Promise<void> {
    await tx.run(sql`
      UPDATE monban.signing_keys SET sealed_secret = NULL
      WHERE expires_at <= now() AND sealed_secret IS NOT NULL`);
  }

  async hasSignedFor(db: Queryable, seconds: number): Promise<boolean> {
    const old = sql`SELECT FROM monban.signing_keys
      WHERE source = 'generated' AND ${STATUS} = 'active' AND activates_at <= ${secondsFromNow(-seconds)}`;
    return (await db.run(old)) > 0;
  }

  /** For admins: no key material, and the keys that are out of force come last. */
  async describe(db: Queryable): Promise<KeyDescription[]> {
    const keys = await db.rows<Omit<KeyDescription, 'use'>>(sql`
      SELECT kid, algorithm, source, ${STATUS} AS status, ${isoTime('created_at')} AS "createdAt",
        ${isoTime('activates_at')} AS "activatedAt", ${isoTime('retires_at')} AS "retiredAt",
        ${isoTime('least(expires_at, withdrawn_at)')} AS "expiresAt"
      FROM monban.signing_keys
      ORDER BY array_position('{active,next,retired}', ${STATUS}), created_at DESC, algorithm`);
    return keys.map((key) => ({ ...key, use: useOf(key.algorithm) }));
  }

  /** A retired key goes on verifying for as long as a token that it signed may live. */
  async retire(tx: Transaction, kids: string[]): Promise<void> {
    await tx.run(sql`
      UPDATE monban.signing_keys
      SET retires_at = now(), expires_at = ${secondsFromNow(this.config.auth.jwt.maxAge)}
      WHERE kid = ANY(${kids})`);
  }

  /** The private JWK as text; `undefined` if there is none or no configured secret opens it. */
  unseal({ kid, sealedSecret }: StoredKey): string | undefined {
    return sealedSecret ? this.secrets.unseal('signing-key', kid, sealedSecret) : undefined;
  }

  async reseal(tx: Transaction, kid: string, jwk: string): Promise<void> {
    const sealed = this.secrets.seal('signing-key', kid, jwk);
    await tx.run(sql`UPDATE monban.signing_keys SET sealed_secret = ${sealed} WHERE kid = ${kid}`);
  }
}

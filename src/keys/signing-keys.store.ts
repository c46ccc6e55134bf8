import { Injectable } from '@nestjs/common';
import { MonbanConfig } from '../config/index.js';
import { type Queryable, secondsFromNow, sql, type Transaction } from '../database/index.js';
import { type KeyMaterial, publicJwkOf } from './key-material.js';
import { Secrets } from './secrets.js';
import type { SigningKeyEntity } from './signing-key.entity.js';

export type KeyStatus = 'next' | 'active' | 'retired' | 'expired' | 'withdrawn';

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

  /** Adds a key that is in force at once. A key file that names a known key brings it back. */
  async put(tx: Transaction, material: KeyMaterial, source: StoredKey['source']): Promise<void> {
    const { kid, algorithm, key } = material;
    const jwk = source === 'file' ? null : JSON.stringify(key.export({ format: 'jwk' }));
    const sealed = jwk && this.secrets.seal('signing-key', kid, jwk);
    await tx.run(sql`
      INSERT INTO monban.signing_keys (kid, algorithm, source, public_jwk, sealed_secret)
      VALUES (${kid}, ${algorithm}, ${source}, ${publicJwkOf(key)}, ${sealed})
      ON CONFLICT (kid) DO UPDATE
      SET algorithm = excluded.algorithm, public_jwk = excluded.public_jwk,
        retires_at = NULL, expires_at = NULL`);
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

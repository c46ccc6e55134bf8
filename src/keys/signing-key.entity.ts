import type { JsonWebKey } from 'node:crypto';
import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { KeyAlgorithm } from './algorithms.js';

@Entity('signing_keys')
export class SigningKeyEntity {
  @PrimaryColumn('text')
  kid!: string;

  @Column('text')
  algorithm!: KeyAlgorithm;

  /** The private half of a key from `auth.jwt.keyFile` is never stored. */
  @Column('text')
  source!: 'generated' | 'file';

  @Column('jsonb', { name: 'public_jwk', nullable: true })
  publicJwk!: JsonWebKey | null;

  /** The private or shared key as a JWK, encrypted. */
  @Column('text', { name: 'sealed_secret', nullable: true })
  sealedSecret!: string | null;

  @Column('timestamptz', { name: 'created_at', default: () => 'now()' })
  createdAt!: Date;

  /** It is published from the start, signs from here (`infinity` while it is next), … */
  @Column('timestamptz', { name: 'activates_at', default: () => 'now()' })
  activatesAt!: Date;

  /** … stops signing here, … */
  @Column('timestamptz', { name: 'retires_at', nullable: true })
  retiresAt!: Date | null;

  /** … and stops verifying here. */
  @Column('timestamptz', { name: 'expires_at', nullable: true })
  expiresAt!: Date | null;

  @Column('timestamptz', { name: 'withdrawn_at', nullable: true })
  withdrawnAt!: Date | null;
}

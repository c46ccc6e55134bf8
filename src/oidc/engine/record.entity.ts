import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';

/** A code, an access token, a pushed request, a sign-in under way, or a proof that was used. */
@Entity('oidc_records')
export class RecordEntity {
  @PrimaryColumn('text')
  kind!: string;

  /** Of the id, which for most kinds is the secret itself. */
  @PrimaryColumn('text')
  hash!: string;

  @Index('oidc_records_by_client', { where: 'client_id IS NOT NULL' })
  @ForeignKey('oidc_clients', { name: 'oidc_records_client_fk', onDelete: 'CASCADE' })
  @Column('text', { name: 'client_id', nullable: true })
  clientId!: string | null;

  /** Sealed, because requests carry ID tokens and addresses as hints. */
  @Column('text')
  payload!: string;

  /** Of an access token that is a JWT. The feed of revocations names it by this. */
  @Column('uuid', { nullable: true })
  jti!: string | null;

  @Column('boolean', { name: 'is_consumed', default: false })
  isConsumed!: boolean;

  @Index('oidc_records_by_expiry')
  @Column('timestamptz', { name: 'expires_at' })
  expiresAt!: Date;
}

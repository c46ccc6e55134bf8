import { Column, Entity, ForeignKey, Index, PrimaryGeneratedColumn } from 'typeorm';

/** A user's account at an outside provider. */
@Entity('identities')
@Index('identities_subject_key', ['provider', 'subject'], { unique: true })
@Index('identities_user_key', ['userId', 'provider'], { unique: true })
export class IdentityEntity {
  @PrimaryGeneratedColumn('uuid')
  id!: string;

  @Column('text')
  provider!: string;

  /** It includes the pool, directory or issuer, so a provider's name can be pointed elsewhere safely. */
  @Column('text')
  subject!: string;

  @ForeignKey('users', { name: 'identities_user_fk', onDelete: 'CASCADE' })
  @Column('uuid', { name: 'user_id' })
  userId!: string;

  /** The tenant that it joined. It joins once, so that a removal holds. */
  @Column('uuid', { name: 'tenant_id', nullable: true })
  tenantId!: string | null;

  /** The `iat` of the latest token whose claims were applied. */
  @Column('double precision', { name: 'claims_at', default: 0 })
  claimsAt!: number;

  @Column('timestamptz', { name: 'created_at', default: () => 'now()' })
  createdAt!: Date;
}

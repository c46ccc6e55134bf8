import { Column, Entity, ForeignKey, Index, PrimaryGeneratedColumn } from 'typeorm';

/** A user's account at an outside provider. */
@Entity('identities')
@Index('identities_subject_key', ['provider', 'subject'], { unique: true })
@Index('identities_user_key', ['userId', 'provider'], { unique: true, where: 'is_linked' })
export class IdentityEntity {
  @PrimaryGeneratedColumn('uuid')
  id!: string;

  @Column('text')
  provider!: string;

  /** It includes the pool, directory or issuer, so a provider's name can be pointed elsewhere safely. */
  @Column('text')
  subject!: string;

  @Index('identities_by_user')
  @ForeignKey('users', { name: 'identities_user_fk', onDelete: 'CASCADE' })
  @Column('uuid', { name: 'user_id' })
  userId!: string;

  /** An unlinked one is kept, or linking it again would undo a removal from its tenant. */
  @Column('boolean', { name: 'is_linked', default: true })
  isLinked!: boolean;

  /** The tenant that it joined. It joins once, so that a removal holds. */
  @ForeignKey('tenants', { name: 'identities_tenant_fk', onDelete: 'SET NULL' })
  @Column('uuid', { name: 'tenant_id', nullable: true })
  tenantId!: string | null;

  /** The `iat` of the latest token that stated a role. */
  @Column('double precision', { name: 'claims_at', default: 0 })
  claimsAt!: number;

  @Column('timestamptz', { name: 'created_at', default: () => 'now()' })
  createdAt!: Date;
}

import { Check, Column, Entity, ForeignKey, Index, PrimaryGeneratedColumn } from 'typeorm';
import type { Tier } from '../config/index.js';

@Entity('licenses')
@Index('licenses_by_age', ['grantedAt', 'id'])
@Index('licenses_by_application', ['applicationId', 'grantedAt', 'id'])
@Check('licenses_one_subject', 'num_nonnulls(user_id, tenant_id) = 1')
export class LicenseEntity {
  @PrimaryGeneratedColumn('uuid')
  id!: string;

  @Index('licenses_by_user')
  @ForeignKey('users', { name: 'licenses_user_fk', onDelete: 'CASCADE' })
  @Column('uuid', { name: 'user_id', nullable: true })
  userId!: string | null;

  @Index('licenses_by_tenant')
  @ForeignKey('tenants', { name: 'licenses_tenant_fk', onDelete: 'CASCADE' })
  @Column('uuid', { name: 'tenant_id', nullable: true })
  tenantId!: string | null;

  @Column('text', { name: 'application_id' })
  applicationId!: string;

  @Column('text')
  tier!: Tier;

  @Column('jsonb', { default: [] })
  features!: string[];

  @Column('timestamptz', { name: 'granted_at', default: () => 'now()' })
  grantedAt!: Date;

  @Column('timestamptz', { name: 'expires_at', nullable: true })
  expiresAt!: Date | null;
}

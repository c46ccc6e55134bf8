import { Column, Entity, Index, PrimaryGeneratedColumn } from 'typeorm';
import type { Tier } from '../config/index.js';
import type { TenantLimits } from '../context/index.js';

@Entity('tenants')
@Index('tenants_by_age', ['createdAt', 'id'])
@Index('tenants_slug_prefix', { synchronize: false })
@Index('tenants_name_prefix', { synchronize: false })
export class TenantEntity {
  @PrimaryGeneratedColumn('uuid')
  id!: string;

  @Index('tenants_slug_key', { unique: true })
  @Column('text')
  slug!: string;

  @Column('text')
  name!: string;

  /** The founder whose own name the tenant was given, until it is renamed. */
  @Column('uuid', { name: 'named_after', nullable: true })
  namedAfter!: string | null;

  @Column('text', { default: 'free' })
  plan!: Tier;

  @Column('text', { default: 'active' })
  status!: 'active' | 'suspended';

  @Column('boolean', { name: 'require_mfa', default: false })
  requireMfa!: boolean;

  /** Only where the tenant differs from its plan, so a change to the plan reaches every tenant. */
  @Column('jsonb', { default: {} })
  limits!: Partial<TenantLimits>;

  /** Likewise. */
  @Column('jsonb', { default: {} })
  features!: Record<string, boolean>;

  @Column('timestamptz', { name: 'created_at', default: () => 'now()' })
  createdAt!: Date;
}

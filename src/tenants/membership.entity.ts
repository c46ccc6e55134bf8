import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import type { TenantRole } from '../context/index.js';

@Entity('memberships')
@Index('memberships_by_age', ['tenantId', 'createdAt', 'userId'])
export class MembershipEntity {
  @ForeignKey('tenants', { name: 'memberships_tenant_fk', onDelete: 'CASCADE' })
  @PrimaryColumn('uuid', { name: 'tenant_id' })
  tenantId!: string;

  @Index('memberships_by_user')
  @ForeignKey('users', { name: 'memberships_user_fk', onDelete: 'CASCADE' })
  @PrimaryColumn('uuid', { name: 'user_id' })
  userId!: string;

  @Column('text')
  role!: TenantRole;

  @Column('timestamptz', { name: 'created_at', default: () => 'now()' })
  createdAt!: Date;
}

import { Injectable } from '@nestjs/common';
import { ApiProperty } from '@nestjs/swagger';
import { Tenant, TENANT_ROLES, type TenantRole } from '../context/index.js';
import { Database, type Queryable, type Sql, sql, type Transaction } from '../database/index.js';
import { MonbanError } from '../http/index.js';
import { Plans, type StoredTenant } from './plans.js';
import { TENANT_COLUMNS, usableTenantOf } from './tenant.sql.js';

export class TenantWithRole extends Tenant {
  @ApiProperty({ enum: TENANT_ROLES }) role!: TenantRole;
}

@Injectable()
export class MembershipsService {
  constructor(
    private readonly db: Database,
    private readonly plans: Plans,
  ) {}

  /** Counts no seats, so it is for a new tenant's founder. Anyone else joins through `Seats`. */
  async add(tx: Transaction, tenantId: string, userId: string, role: TenantRole): Promise<void> {
    await tx.run(sql`
      INSERT INTO monban.memberships (tenant_id, user_id, role)
      VALUES (${tenantId}, ${userId}, ${role})`);
  }

  /** In the order in which the user joined them. */
  tenantsOf(userId: string): Promise<TenantWithRole[]> {
    return this.where(this.db, sql`m.user_id = ${userId}`);
  }

  async find(db: Queryable, tenantId: string, userId: string): Promise<TenantWithRole | undefined> {
    return (await this.where(db, sql`m.user_id = ${userId} AND m.tenant_id = ${tenantId}`))[0];
  }

  /** An unknown tenant gets the same answer as someone else's. */
  async assertCanEnter(db: Queryable, tenantId: string, userId: string): Promise<Tenant> {
    const tenant = await this.find(db, tenantId, userId);
    if (!tenant) {
      const detail = 'You are not a member of this tenant.';
      throw new MonbanError('forbidden', { detail, reason: 'not_a_member' });
    }
    if (tenant.status === 'suspended') throw new MonbanError('tenant_suspended');
    return tenant;
  }

  /** Without a user it runs the same statement, for when timing must not tell. */
  async defaultTenantOf(db: Queryable, userId: string | null): Promise<string | null> {
    const chosen = sql`SELECT ${usableTenantOf(userId, null)} AS id`;
    return (await db.one<{ id: string | null }>(chosen)).id;
  }

  private async where(db: Queryable, condition: Sql): Promise<TenantWithRole[]> {
    const rows = await db.rows<StoredTenant & { role: TenantRole }>(sql`
      SELECT ${TENANT_COLUMNS}, m.role
      FROM monban.memberships m JOIN monban.tenants t ON t.id = m.tenant_id
      WHERE ${condition} ORDER BY m.created_at, m.tenant_id`);
    return rows.map((row) => ({ ...this.plans.apply(row), role: row.role }));
  }
}

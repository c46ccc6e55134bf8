import { Injectable } from '@nestjs/common';
import { MonbanConfig } from '../config/index.js';
import type { Tenant, TenantLimits } from '../context/index.js';
import { type Queryable, sql, type Transaction, violatedConstraint } from '../database/index.js';
import { MonbanError } from '../http/index.js';
import { Plans, type StoredTenant } from './plans.js';
import { slugsFor } from './slug.js';
import { TENANT_COLUMNS } from './tenant.sql.js';

/** `limits` and `features` are merged into the tenant's overrides, where `null` removes one. */
interface TenantChanges extends Partial<
  Pick<Tenant, 'tenantName' | 'slug' | 'plan' | 'status' | 'requireMfa'>
> {
  limits?: { [Name in keyof TenantLimits]?: number | null };
  features?: Record<string, boolean | null>;
}

export function explainConflict(error: unknown): never {
  throw violatedConstraint(error) === 'tenants_slug_key' ? new MonbanError('slug_taken') : error;
}

@Injectable()
export class TenantsService {
  constructor(
    private readonly config: MonbanConfig,
    private readonly plans: Plans,
  ) {}

  async create(tx: Transaction, tenantName: string): Promise<Tenant> {
    const slugs = slugsFor(tenantName, this.config);
    for (;;) {
      const created = await tx.first<StoredTenant>(sql`
        INSERT INTO monban.tenants AS t (slug, name) VALUES (${slugs.next().value}, ${tenantName})
        ON CONFLICT (slug) DO NOTHING RETURNING ${TENANT_COLUMNS}`);
      if (created) return this.plans.apply(created);
    }
  }

  async idOf(db: Queryable, slug: string): Promise<string | undefined> {
    return (await db.first<{ id: string }>(sql`SELECT id FROM monban.tenants WHERE slug = ${slug}`))
      ?.id;
  }

  /** Answers 404 if there is no such tenant. */
  async get(db: Queryable, tenantId: string): Promise<Tenant> {
    const found = await db.first<StoredTenant>(
      sql`SELECT ${TENANT_COLUMNS} FROM monban.tenants t WHERE t.id = ${tenantId}`,
    );
    if (!found) throw new MonbanError('not_found');
    return this.plans.apply(found);
  }

  /**
   * Whatever counts a tenant's seats or admins locks it first. To avoid deadlock, a transaction that
   * also locks a user does that before this.
   */
  async lock(tx: Transaction, tenantId: string): Promise<Tenant> {
    await tx.run(sql`SELECT FROM monban.tenants WHERE id = ${tenantId} FOR NO KEY UPDATE`);
    return this.get(tx, tenantId);
  }

  async update(tx: Transaction, tenantId: string, changes: TenantChanges): Promise<void> {
    const { tenantName, slug, plan, status, requireMfa, limits = {}, features = {} } = changes;
    const statement = sql`
      UPDATE monban.tenants SET name = coalesce(${tenantName}, name), slug = coalesce(${slug}, slug),
        named_after = CASE WHEN name = coalesce(${tenantName}, name) THEN named_after END,
        plan = coalesce(${plan}, plan), status = coalesce(${status}, status),
        require_mfa = coalesce(${requireMfa}, require_mfa),
        limits = jsonb_strip_nulls(limits || ${limits}),
        features = jsonb_strip_nulls(features || ${features})
      WHERE id = ${tenantId}`;
    await tx.run(statement).catch(explainConflict);
  }

  /** Takes along its memberships, invitations and licences. */
  async delete(tx: Transaction, tenantId: string): Promise<void> {
    await tx.run(sql`DELETE FROM monban.tenants WHERE id = ${tenantId}`);
  }
}

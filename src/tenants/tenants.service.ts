import { Injectable } from '@nestjs/common';
import type { Tenant } from '../context/index.js';
import { sql, type Transaction } from '../database/index.js';
import { Plans, type StoredTenant } from './plans.js';
import { slugsFor } from './slug.js';
import { TENANT_COLUMNS } from './tenant.sql.js';

@Injectable()
export class TenantsService {
  constructor(private readonly plans: Plans) {}

  async create(tx: Transaction, tenantName: string): Promise<Tenant> {
    const slugs = slugsFor(tenantName);
    for (;;) {
      const created = await tx.first<StoredTenant>(sql`
        INSERT INTO monban.tenants AS t (slug, name) VALUES (${slugs.next().value}, ${tenantName})
        ON CONFLICT (slug) DO NOTHING RETURNING ${TENANT_COLUMNS}`);
      if (created) return this.plans.apply(created);
    }
  }
}

import { Injectable } from '@nestjs/common';
import { MonbanConfig } from '../config/index.js';
import type { Tenant, TenantLimits } from '../context/index.js';

export type StoredTenant = Omit<Tenant, 'limits'> & { limits: Partial<TenantLimits> };

@Injectable()
export class Plans {
  constructor(private readonly config: MonbanConfig) {}

  /** Picks the tenant out of a row, and fills in the limits and features that it takes from its plan. */
  apply(row: StoredTenant): Tenant {
    const { tenantId, slug, tenantName, plan, status, requireMfa, limits, features } = row;
    const defaults = this.config.plans[plan];
    return {
      tenantId,
      slug,
      tenantName,
      plan,
      status,
      requireMfa,
      limits: { ...defaults.limits, ...limits },
      features: { ...defaults.features, ...features },
    };
  }
}

import { Injectable } from '@nestjs/common';
import { MonbanConfig } from '../config/index.js';
import type { Tenant, TenantLimits } from '../context/index.js';

export type StoredTenant = Omit<Tenant, 'limits'> & { limits: Partial<TenantLimits> };

@Injectable()
export class Plans {
  constructor(private readonly config: MonbanConfig) {}

  /** Fills in the limits and features that the tenant takes from its plan. */
  apply(tenant: StoredTenant): Tenant {
    const plan = this.config.plans[tenant.plan];
    return {
      ...tenant,
      limits: { ...plan.limits, ...tenant.limits },
      features: { ...plan.features, ...tenant.features },
    };
  }
}

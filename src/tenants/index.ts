export { byTier, liveLicensesOf } from './license.sql.js';
export { MembershipsService } from './memberships.service.js';
export { Plans, type StoredTenant } from './plans.js';
export { TENANT_COLUMNS, usableTenantOf } from './tenant.sql.js';
export { TenantsModule } from './tenants.module.js';
export { TenantsService } from './tenants.service.js';

export { FounderNames } from './founder-names.js';
export { byTier, liveLicensesOf, liveLicenseVersions } from './license.sql.js';
export { LicensesService, NamedLicense } from './licenses.service.js';
export { Member, MembersService } from './members.service.js';
export { MembershipsService, TenantWithRole } from './memberships.service.js';
export { Plans, type StoredTenant } from './plans.js';
export { Invitation, Invitations } from './seats/invitations.js';
export { Seats } from './seats/seats.js';
export { SeatsModule } from './seats/seats.module.js';
export { TenantDirectory, TenantRecord } from './tenant-directory.js';
export { TENANT_COLUMNS, usableTenantOf } from './tenant.sql.js';
export { TenantsModule } from './tenants.module.js';
export { TenantsService } from './tenants.service.js';
export {
  type BulkMember,
  type BulkTenant,
  BulkTenants,
  type SeatedTenant,
} from './bulk-tenants.js';
export { seatHolderOf, Vacancies } from './seats/vacancies.js';
export { isSlug, slugsFor } from './slug.js';

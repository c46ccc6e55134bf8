import type { BatchPlan } from './batch-plan.js';

/** What an import has done so far. */
export class ImportSummary {
  created = 0;
  existing = 0;
  withoutPassword = 0;
  deactivated = 0;
  refusedRows = 0;
  /** Their names by id, with their seats if those are not the plan's. */
  readonly newTenants = new Map<string, string>();
  /** The slugs of tenants that were there before, and gained members. */
  readonly joinedTenants = new Set<string>();
  ignoredColumns: string[] = [];

  add({ users, tenants, joined, remarks, existing }: BatchPlan): void {
    this.created += users.length;
    this.existing += existing;
    this.withoutPassword += users.filter(({ passwordHash }) => !passwordHash).length;
    this.deactivated += users.filter(({ isActive }) => isActive === false).length;
    this.refusedRows += remarks.filter(({ isRefusal }) => isRefusal).length;
    for (const { tenantId, tenantName, limits } of tenants) {
      const seats = limits.maxUsers ? ` (${limits.maxUsers} seats)` : '';
      this.newTenants.set(tenantId, tenantName + seats);
    }
    for (const [tenantId, slug] of joined) {
      if (!this.newTenants.has(tenantId)) this.joinedTenants.add(slug);
    }
  }
}

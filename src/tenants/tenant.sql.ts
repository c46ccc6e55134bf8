import { type Sql, sql } from '../database/index.js';

/** A tenant `t` as stored; `Plans.apply` turns it into the API's Tenant. */
export const TENANT_COLUMNS = sql`
  t.id AS "tenantId", t.slug, t.name AS "tenantName", t.plan, t.status, t.limits, t.features`;

/** The tenant that a user acts in: the preferred one if they still can, else the first they joined. */
export const usableTenantOf = (userId: Sql | string | null, preferred: Sql | null): Sql => sql`(
  SELECT m.tenant_id FROM monban.memberships m JOIN monban.tenants t ON t.id = m.tenant_id
  WHERE m.user_id = ${userId} AND t.status = 'active'
  ORDER BY m.tenant_id IS DISTINCT FROM ${preferred}, m.created_at, m.tenant_id LIMIT 1)`;

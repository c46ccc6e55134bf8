import { type Sql, sql } from '../database/index.js';

/** A tenant `t` as stored; `Plans.apply` turns it into the API's Tenant. */
export const TENANT_JSON = sql`json_build_object(
  'tenantId', t.id, 'slug', t.slug, 'tenantName', t.name, 'plan', t.plan, 'status', t.status,
  'limits', t.limits, 'features', t.features)`;

/** The tenant that a user acts in: the preferred one if they still can, else the first they joined. */
export const usableTenantOf = (userId: Sql | string, preferred: Sql | null): Sql => sql`(
  SELECT m.tenant_id FROM monban.memberships m JOIN monban.tenants t ON t.id = m.tenant_id
  WHERE m.user_id = ${userId} AND t.status = 'active'
  ORDER BY m.tenant_id IS DISTINCT FROM ${preferred}, m.created_at, m.tenant_id LIMIT 1)`;

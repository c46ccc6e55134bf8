import { type Sql, sql } from '../database/index.js';

/** A tenant `t` as stored; `Plans.apply` turns it into the API's Tenant. */
export const TENANT_COLUMNS = sql`
  t.id AS "tenantId", t.slug, t.name AS "tenantName", t.plan, t.status, t.limits, t.features,
  t.require_mfa AS "requireMfa"`;

/**
 * The tenant that a user acts in: the preferred one if they still can, else the first they joined.
 * @param hasMfa if false, no tenant that requires a second factor stands in for the preferred one.
 */
export const usableTenantOf = (
  userId: Sql | string | null,
  preferred: Sql | null,
  hasMfa: Sql | boolean = true,
): Sql => sql`(
  SELECT m.tenant_id FROM monban.memberships m JOIN monban.tenants t ON t.id = m.tenant_id
  WHERE m.user_id = ${userId} AND t.status = 'active'
    AND (${hasMfa} OR NOT t.require_mfa OR m.tenant_id = ${preferred})
  ORDER BY m.tenant_id IS DISTINCT FROM ${preferred}, m.created_at, m.tenant_id LIMIT 1)`;

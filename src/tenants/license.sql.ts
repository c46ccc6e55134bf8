import { TIERS } from '../config/index.js';
import type { License } from '../context/index.js';
import { isoTime, type Sql, sql } from '../database/index.js';

/** The API's License, from a licence `l`. */
export const LICENSE_COLUMNS = sql`
  l.id, CASE WHEN l.user_id IS NULL THEN 'TENANT' ELSE 'USER' END AS "subjectType",
  coalesce(l.user_id, l.tenant_id) AS "subjectId", l.application_id AS "applicationId", l.tier,
  l.features, ${isoTime('l.granted_at')} AS "grantedAt", ${isoTime('l.expires_at')} AS "expiresAt"`;

const liveLicenses = (userId: Sql, tenantId: Sql) => sql`monban.licenses l
  WHERE (l.user_id = ${userId} OR l.tenant_id = ${tenantId})
    AND (l.expires_at IS NULL OR l.expires_at > now())`;

/** Text that changes whenever {@link liveLicensesOf} would. */
export const liveLicenseVersions = (userId: Sql, tenantId: Sql): Sql =>
  sql`ARRAY(SELECT l.xmin FROM ${liveLicenses(userId, tenantId)})`;

/** The user's and the tenant's unexpired licences as a JSON array, or null for none. */
export const liveLicensesOf = (userId: Sql, tenantId: Sql): Sql => sql`(
  SELECT json_agg(license) FROM (
    SELECT ${LICENSE_COLUMNS} FROM ${liveLicenses(userId, tenantId)}) license)`;

/** Highest tier first, then oldest. Cheaper here than as a sort for every row of the query. */
export const byTier = (a: License, b: License): number =>
  TIERS.indexOf(b.tier) - TIERS.indexOf(a.tier) ||
  (a.grantedAt + a.id < b.grantedAt + b.id ? -1 : 1);

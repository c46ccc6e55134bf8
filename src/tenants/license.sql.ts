import { TIERS } from '../config/index.js';
import { isoTime, raw, type Sql, sql } from '../database/index.js';

/** The API's License, from a licence `l`. */
export const LICENSE_JSON = sql`json_build_object(
  'id', l.id, 'subjectType', CASE WHEN l.user_id IS NULL THEN 'TENANT' ELSE 'USER' END,
  'subjectId', coalesce(l.user_id, l.tenant_id), 'applicationId', l.application_id, 'tier', l.tier,
  'features', l.features, 'grantedAt', ${isoTime('l.granted_at')},
  'expiresAt', ${isoTime('l.expires_at')})`;

const TIER_RANK = raw(`array_position('{${TIERS.join()}}'::text[], l.tier)`);

/** The user's and the tenant's licences as a JSON array: unexpired, highest tier first. */
export const effectiveLicensesOf = (userId: Sql, tenantId: Sql): Sql => sql`(
  SELECT coalesce(json_agg(${LICENSE_JSON} ORDER BY ${TIER_RANK} DESC, l.granted_at, l.id), '[]')
  FROM monban.licenses l
  WHERE (l.user_id = ${userId} OR l.tenant_id = ${tenantId})
    AND (l.expires_at IS NULL OR l.expires_at > now()))`;

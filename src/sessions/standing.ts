import type { License, Principal, Role, TenantRole, User } from '../context/index.js';
import { sql } from '../database/index.js';
import {
  byTier,
  liveLicensesOf,
  type Plans,
  type StoredTenant,
  TENANT_COLUMNS,
} from '../tenants/index.js';
import { USER_COLUMNS, userOf } from '../users/index.js';

/** Flat, because building nested JSON would double PostgreSQL's work. */
export interface StandingRow extends User, StoredTenant {
  isSystemAdmin: boolean;
  /** `null`, as the tenant's columns are, unless the user is a member of the tenant. */
  role: TenantRole | null;
  licenses: License[] | null;
}

/** Who user `u` is in tenant `t`, through membership `m`. Every kind of credential reads these. */
export const STANDING_COLUMNS = sql`
  ${USER_COLUMNS}, u.is_system_admin AS "isSystemAdmin", ${TENANT_COLUMNS}, m.role,
  ${liveLicensesOf(sql`u.id`, sql`t.id`)} AS licenses`;

const copyOf = (license: License): License => ({ ...license, features: [...license.features] });

/** Shares nothing with the row, which may serve again after a handler has changed its principal. */
export function principalOf(
  row: StandingRow,
  plans: Plans,
  session: Principal['session'],
  scope: string,
): Principal {
  const roles: Role[] = row.isSystemAdmin ? ['ROLE_SYSTEM_ADMIN'] : [];
  if (row.role) roles.push(row.role);
  const tenant = row.role && plans.apply(row);
  return {
    user: userOf(row),
    tenant,
    roles,
    licenses: row.licenses?.map(copyOf).sort(byTier) ?? [],
    session,
    scope,
  };
}

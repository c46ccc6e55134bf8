import type { Principal, Role } from '../../context/index.js';
import type { RequestSource } from '../../http/index.js';
import type { PlanClaims, UserRole } from '../../jose/index.js';

/** RFC 9068, section 2.1. */
export const ACCESS_TOKEN_TYPE = 'at+jwt';

export interface AccessClaims {
  iss: string;
  sub: string;
  aud: string | string[];
  exp: number;
  iat: number;
  jti: string;
  scope: string;
  client_id: string;
  azp: string;
  auth_time: number;
  amr: string[];
  session_id: string;
  /** The rotation that issued this token. Its return tells Monban that the answer arrived. */
  refresh_counter: number;
  /** For other services. Monban itself reads roles from the database. */
  roles: Role[];
  tenantId: string | null;
  /** Present while the tenant requires a second factor that the session lacks. `roles` is then empty. */
  mfa_required?: true;
  systemUserId: string;
  token_use: 'access';
}

export const authTimeOf = ({ session }: Principal): number =>
  Math.floor(Date.parse(session.createdAt) / 1000);

function userRoleOf(roles: Role[]): UserRole | null {
  if (roles.includes('ROLE_TENANT_ADMIN')) return 'admin';
  if (roles.includes('ROLE_USER')) return 'user';
  return roles.includes('ROLE_VIEWER') ? 'viewer' : null;
}

/** The groups that `auth.jwt.claims` can add. A claim without a value is `null`, not missing. */
export const CLAIM_GROUPS = {
  client: (_: Principal, { ip, userAgent }: RequestSource) => ({ ip, ua: userAgent }),

  plan: ({ user, tenant, roles }: Principal): PlanClaims => ({
    tenant_id: tenant?.tenantId ?? null,
    tenant_name: tenant?.tenantName ?? null,
    user_role: userRoleOf(roles),
    organization_name: tenant?.tenantName ?? null,
    department: user.department,
    plan: tenant?.plan ?? null,
    api_rate_limit: tenant?.limits.apiRateLimit ?? null,
    max_storage_gb: tenant?.limits.maxStorageGb ?? null,
    max_users: tenant?.limits.maxUsers ?? null,
    features: tenant?.features ?? {},
    created_at: user.createdAt,
    last_login: user.lastLoginAt,
  }),
};

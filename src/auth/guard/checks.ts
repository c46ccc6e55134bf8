import {
  type ExecutionContext,
  owesSecondFactor,
  type Principal,
  type Requirement,
  type RoutePolicy,
  type Tenant,
} from '../../context/index.js';
import { type Exchange, MonbanError } from '../../http/index.js';
import { allows } from '../scopes.js';

export function checkScope({ scope }: Principal, policy: RoutePolicy): void {
  if (allows(scope, policy.scope) || (policy.readsProfile && allows(scope, 'profile'))) return;
  throw new MonbanError('forbidden', { detail: `This needs the scope "${policy.scope}".` });
}

/** The header never selects a tenant. It says which one the caller believes they are in. */
export function checkTenantHeader(tenant: Tenant | null, exchange: Exchange): void {
  const expected = exchange.header('x-tenant-id');
  if (expected && expected.toLowerCase() !== tenant?.tenantId)
    throw new MonbanError('tenant_changed');
}

/** System admins are exempt, or suspending their own tenant would leave nobody to lift it. */
export function checkTenantStatus({ tenant, roles }: Principal, policy: RoutePolicy): void {
  if (tenant?.status !== 'suspended' || policy.evenIfSuspended) return;
  if (!roles.includes('ROLE_SYSTEM_ADMIN')) throw new MonbanError('tenant_suspended');
}

/** The user's own account stays open, so that they can enrol, show a factor or leave. */
export function checkSecondFactor(principal: Principal, { scope }: RoutePolicy): void {
  if (scope === 'account' || !owesSecondFactor(principal)) return;
  throw new MonbanError('mfa_required', { detail: 'This tenant requires a second factor.' });
}

export function checkRequirement(context: ExecutionContext, requirement: Requirement): void {
  switch (requirement.kind) {
    case 'no-guests':
      // A route with any requirement admits no guest, so this caller is signed in.
      return;

    case 'roles':
      if (requirement.anyOf.some((role) => context.hasRole(role))) return;
      throw new MonbanError('forbidden');

    case 'license': {
      const { applicationId, tier } = requirement;
      if (context.hasLicense(applicationId, tier)) return;
      const detail = `This needs a licence for ${applicationId}, at the ${tier} tier or above.`;
      throw new MonbanError('license_required', { detail, extensions: { applicationId, tier } });
    }

    case 'features': {
      const feature = requirement.allOf.find((name) => !context.hasFeature(name));
      if (feature === undefined) return;
      const detail = `This needs a plan or licence with the feature ${feature}.`;
      throw new MonbanError('license_required', { detail, extensions: { feature } });
    }
  }
}

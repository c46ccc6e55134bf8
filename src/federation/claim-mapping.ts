import { TENANT_ROLES, type TenantRole } from '../context/index.js';
import { MonbanError, parseInput, TextField } from '../http/index.js';
import { EmailField, ProfileChanges } from '../users/index.js';
import type { Assertion } from './providers.js';

// Users can often edit their own attributes, so a claim grants only what the settings map it to.

/** Cognito writes a list as `[a,b]` or `a,b`. A name with a comma in it still counts as a whole. */
function valuesOf(name: string, { payload }: Assertion): string[] {
  const claim = payload[name];
  if (typeof claim !== 'string') return [claim].flat().filter((each) => typeof each === 'string');
  if (!name.startsWith('custom:')) return [claim];
  return [
    claim,
    ...claim
      .replace(/^\[|\]$/g, '')
      .split(',')
      .map((part) => part.trim().replace(/^"|"$/g, '')),
  ];
}

/** The slug that the token's claim chooses, if it has that claim: one of `tenants`, or else `tenant`. */
export function chosenTenantOf(assertion: Assertion): string | undefined {
  const { tenantClaim, tenants, tenant } = assertion.provider.settings;
  const values = tenantClaim ? valuesOf(tenantClaim, assertion) : [];
  if (values.length === 0) return undefined;
  const chosen = values.find((slug) => tenants.includes(slug)) ?? tenant;
  if (chosen) return chosen;
  throw new MonbanError('forbidden', {
    detail: 'Your organisation has no access here.',
    reason: 'unlisted_tenant',
  });
}

/** The highest role that the claim maps to. `undefined` if the token does not speak of roles. */
export function roleOf(assertion: Assertion): TenantRole | undefined {
  const { provider, payload, kind } = assertion;
  const { roleClaim, roleMap = {} } = provider.settings;
  if (!roleClaim) return undefined;
  // Access tokens often lack attributes, and Entra leaves out a long list of groups. Neither means none.
  const isLeftOut = kind === 'access' || Object.hasOwn(payload._claim_names ?? {}, roleClaim);
  if (payload[roleClaim] === undefined && isLeftOut) return undefined;
  const mapped = valuesOf(roleClaim, assertion).map(
    (value) => Object.hasOwn(roleMap, value) && roleMap[value],
  );
  return TENANT_ROLES.findLast((role) => mapped.includes(role)) ?? 'ROLE_USER';
}

class ClaimedProfile extends ProfileChanges {
  @EmailField({ optional: true }) email?: string;
  @TextField(200, { optional: true }) department?: string;
}

/** The first value that Monban would accept from a user for this field. */
function firstValid(field: keyof ClaimedProfile, ...values: unknown[]): string | undefined {
  for (const value of values.filter((each) => typeof each === 'string')) {
    try {
      return parseInput(ClaimedProfile, { [field]: value })[field] ?? undefined;
    } catch {
      // An odd attribute is no reason to keep its owner out.
    }
  }
  return undefined;
}

export const provenEmailOf = ({ provenEmail }: Assertion) => firstValid('email', provenEmail);

/** No username is taken over: it is a way to sign in, and could be someone else's. */
export function profileOf(assertion: Assertion) {
  const { payload: claims, provider } = assertion;
  const email = provenEmailOf(assertion);
  const names = [
    claims.name,
    claims.preferred_username,
    claims['cognito:username'],
    claims.username,
  ];
  return {
    email: email ?? null,
    emailVerified: email !== undefined,
    displayName:
      firstValid('displayName', ...names, email?.replace(/@[^@]*$/, '')) ?? provider.name,
    firstName: firstValid('firstName', claims.given_name),
    lastName: firstValid('lastName', claims.family_name),
    department: firstValid('department', claims.department),
    locale: firstValid('locale', claims.locale),
    timezone: firstValid('timezone', claims.zoneinfo),
  };
}

import { type Tier, TIERS } from '../config/index.js';
import { ownParameter } from '../http/index.js';
import { ExecutionContext } from './execution-context.js';
import { type Role, ROLES } from './roles.js';
import { declare } from './route-policy.js';

/** A typo in plain JavaScript stops the start, where it would otherwise refuse every caller. */
function assertOneOf(choices: readonly string[], given: string | undefined): void {
  if (given !== undefined && choices.includes(given)) return;
  throw new TypeError(`Expected one of ${choices.join(', ')}, but got ${given}`);
}

/** Hands the request's {@link ExecutionContext} to a handler without making its controller request-scoped. */
export const Context = (): ParameterDecorator =>
  ownParameter((host) => ExecutionContext.from(host));

/**
 * Opens a route to everyone. A caller with a good credential still gets their context, unless
 * `ignoreCredentials` saves the lookup.
 */
export const Public = ({ ignoreCredentials = false } = {}) =>
  declare({ kind: 'public', ignoreCredentials });

/** Needs a signed-in user even while `auth.guestMode` is on. */
export const NoGuests = () => declare({ kind: 'no-guests' });

/** Needs one of these roles, or a higher one. */
export function Roles(...anyOf: [Role, ...Role[]]) {
  for (const role of [anyOf[0], ...anyOf]) assertOneOf(ROLES, role);
  return declare({ kind: 'roles', anyOf });
}

/** Needs an effective licence for the application, at `tier` or above. */
export function RequireLicense(applicationId: string, tier: Tier = 'free') {
  assertOneOf(TIERS, tier);
  return declare({ kind: 'license', applicationId, tier });
}

/** Needs every one of these features, from the current tenant or from an effective licence. */
export const RequireFeature = (...allOf: [string, ...string[]]) =>
  declare({ kind: 'features', allOf });

/** Keeps a route open to the members of a suspended tenant, so that they can leave it. */
export const EvenIfSuspended = () => declare({ kind: 'even-if-suspended' });

/** Opens a route of Monban's that only says who is calling to other providers' tokens. */
export const ReadsProfile = () => declare({ kind: 'reads-profile' });

import type { Tier } from '../config/index.js';
import { ownPathOf } from '../http/index.js';
import type { Role } from './roles.js';

/** What a route asks of a caller who is signed in. */
export type Requirement =
  | { kind: 'no-guests' }
  | { kind: 'roles'; anyOf: Role[] }
  | { kind: 'license'; applicationId: string; tier: Tier }
  | { kind: 'features'; allOf: string[] };

type Declaration =
  | Requirement
  | { kind: 'public'; ignoreCredentials: boolean }
  | { kind: 'even-if-suspended' }
  | { kind: 'reads-profile' };

export interface RoutePolicy {
  credentials: 'required' | 'optional' | 'ignored';
  /** The scope that the credential must have. */
  scope: 'account' | 'admin' | 'api';
  requirements: Requirement[];
  evenIfSuspended: boolean;
  /** Whether the scope `profile` is enough. */
  readsProfile: boolean;
  /** Whether `auth.guestMode` opens it: a host app's route that declares nothing. */
  isOpenToGuests: boolean;
  /** Whether it counts against `apiRateLimit`: a host app's route that is not public. */
  isMetered: boolean;
}

const DECLARATIONS = Symbol('monban.declarations');

const declarationsOn = (target: object) =>
  (Reflect.getMetadata(DECLARATIONS, target) ?? []) as Declaration[];

/** A decorator for a controller or a handler. Declarations add up; none replaces another. */
export const declare =
  (declaration: Declaration): ClassDecorator & MethodDecorator =>
  (target: object, _key?: string | symbol, descriptor?: PropertyDescriptor): void => {
    const subject = (descriptor?.value ?? target) as object;
    Reflect.defineMetadata(DECLARATIONS, [declaration, ...declarationsOn(subject)], subject);
  };

const isRequirement = (declaration: Declaration): declaration is Requirement =>
  !['public', 'even-if-suspended', 'reads-profile'].includes(declaration.kind);

function scopeOf(controller: object): RoutePolicy['scope'] {
  const path = ownPathOf(controller);
  if (path === undefined) return 'api';
  return path.startsWith('admin') ? 'admin' : 'account';
}

/**
 * A route that declares nothing needs a signed-in user. A public handler is exempt from what its
 * controller requires; anywhere else, a requirement wins over `@Public()`.
 */
function derivePolicy(controller: object, handler: object): RoutePolicy {
  const own = declarationsOn(handler);
  const isExempt = own.some(({ kind }) => kind === 'public');
  const declared = isExempt ? own : [...declarationsOn(controller), ...own];

  const requirements = declared.filter(isRequirement);
  const open = requirements.length === 0 && declared.find((each) => each.kind === 'public');
  const scope = scopeOf(controller);
  const isGuardedHostRoute = scope === 'api' && !open;
  return {
    credentials: open ? (open.ignoreCredentials ? 'ignored' : 'optional') : 'required',
    scope,
    requirements,
    evenIfSuspended: declared.some(({ kind }) => kind === 'even-if-suspended'),
    readsProfile: declared.some(({ kind }) => kind === 'reads-profile'),
    isOpenToGuests: isGuardedHostRoute && requirements.length === 0,
    isMetered: isGuardedHostRoute,
  };
}

/** By controller first, because controllers can inherit one handler and declare different things. */
const policies = new WeakMap<object, Map<object, RoutePolicy>>();

export function policyOf(controller: object, handler: object): RoutePolicy {
  let byHandler = policies.get(controller);
  if (!byHandler) policies.set(controller, (byHandler = new Map<object, RoutePolicy>()));
  let policy = byHandler.get(handler);
  if (!policy) byHandler.set(handler, (policy = derivePolicy(controller, handler)));
  return policy;
}

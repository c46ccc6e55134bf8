import type { ArgumentsHost } from '@nestjs/common';
import { type Tier, TIERS } from '../config/index.js';
import { Exchange, MonbanError, type RequestSource } from '../http/index.js';
import type { Principal } from './principal.js';
import { reaches, type Role, ROLES } from './roles.js';
import type { License, Tenant, User } from './shapes.js';

/** A property and not a WeakMap, whose entries are costly to collect at one for each request. */
const CONTEXT = Symbol('monban.context');

/**
 * The user, tenant and licences of one request, the same under either auth method. Inject it into
 * any provider, or take it as a handler's parameter with `@Context()`.
 *
 * The guard fills it after Nest has built it, so read it in methods and not in a constructor.
 *
 * @example
 * @Get('notes')
 * list(@Context() context: ExecutionContext) {
 *   return this.notes.ofTenant(context.getCurrentTenantId());
 * }
 */
export class ExecutionContext {
  private signedIn: Principal | null = null;
  private guest: string | null = null;
  private refusal?: MonbanError;

  /** @param source the request's id, address and user agent, as `AuthAuditLogger` takes them. */
  constructor(readonly source?: RequestSource) {}

  /**
   * For a host app's guard, interceptor or filter, which stays a singleton this way.
   *
   * @example
   * canActivate(call: NestExecutionContext) {
   *   return ExecutionContext.from(call).currentTenant?.plan !== 'free';
   * }
   */
  static from(call: ArgumentsHost): ExecutionContext {
    return ExecutionContext.of(Exchange.in(call));
  }

  /** @internal The one context of a request. */
  static of(exchange: Exchange & { [CONTEXT]?: ExecutionContext }): ExecutionContext {
    return (exchange[CONTEXT] ??= new ExecutionContext(exchange));
  }

  /** @internal */
  fill(principal: Principal): void {
    this.signedIn = principal;
  }

  /** @internal */
  fillAsGuest(guestId: string): void {
    this.guest = guestId;
  }

  /** @internal Keeps the reason why a public route's caller is not signed in. */
  leaveEmpty(refusal: MonbanError): void {
    this.refusal = refusal;
  }

  /** Everything about a caller who must be signed in. Answers 401 for anyone else. */
  get principal(): Principal {
    if (!this.signedIn) throw this.refusal ?? new MonbanError('unauthenticated');
    return this.signedIn;
  }

  get currentUser(): User | null {
    return this.signedIn?.user ?? null;
  }

  get currentTenant(): Tenant | null {
    return this.signedIn?.tenant ?? null;
  }

  /** The user's and the current tenant's licences, unexpired, highest tier first. */
  get effectiveLicenses(): License[] {
    return this.signedIn?.licenses ?? [];
  }

  get roles(): Role[] {
    return this.signedIn?.roles ?? [];
  }

  isAuthenticated(): boolean {
    return this.signedIn !== null;
  }

  /** Whether `auth.guestMode` let the caller in. A guest has no user, tenant, role or licence. */
  isGuest(): boolean {
    return this.guest !== null;
  }

  /** The same for as long as a guest keeps their cookie; `null` for anyone else. */
  getGuestId(): string | null {
    return this.guest;
  }

  getCurrentUserId(): string | null {
    return this.currentUser?.userId ?? null;
  }

  getCurrentTenantId(): string | null {
    return this.currentTenant?.tenantId ?? null;
  }

  /** Whether the caller has this role or a higher one. */
  hasRole(role: Role): boolean {
    return this.roles.some((held) => reaches(ROLES, held, role));
  }

  hasSystemAdminRole(): boolean {
    return this.hasRole('ROLE_SYSTEM_ADMIN');
  }

  hasTenantAdminRole(): boolean {
    return this.hasRole('ROLE_TENANT_ADMIN');
  }

  /** Whether there is an effective licence for the application, at `tier` or above. */
  hasLicense(applicationId: string, tier: Tier = 'free'): boolean {
    return this.effectiveLicenses.some(
      (license) => license.applicationId === applicationId && reaches(TIERS, license.tier, tier),
    );
  }

  /** Whether the current tenant has the feature turned on, or an effective licence lists it. */
  hasFeature(feature: string): boolean {
    return (
      this.currentTenant?.features[feature] === true ||
      this.effectiveLicenses.some(({ features }) => features.includes(feature))
    );
  }

  /** Leaves out the request, so that a context can be logged or returned as it is. */
  toJSON() {
    const { currentUser, currentTenant, roles, effectiveLicenses } = this;
    return { currentUser, currentTenant, roles, effectiveLicenses };
  }
}

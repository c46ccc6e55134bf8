import { randomUUID } from 'node:crypto';
import type { MonbanConfig, Tier } from '../../config/index.js';
import { isUuid } from '../../http/index.js';
import {
  type BulkTenant,
  isSlug,
  type SeatedTenant,
  slugsFor,
  Vacancies,
} from '../../tenants/index.js';
import type { WantedMembership } from '../rows/user-row.js';

export interface TenantRules {
  createTenants: boolean;
  /** Of the tenants that are created. */
  plan: Tier;
  rowsNaming: (tenant: string) => number;
}

/** `creation` is there until a user who joins the tenant has been admitted. */
export type Target = SeatedTenant & { creation?: BulkTenant };

/** Case, width and no-break spaces make no difference. */
const fold = (name: string) => name.normalize('NFKC').toLowerCase();

/** The tenants that rows may mean, with the seats that are left in them. */
export class TenantBook {
  private readonly byIdOrSlug = new Map<string, Target>();
  private readonly byName = new Map<string, Target[]>();

  constructor(
    private readonly config: MonbanConfig,
    private readonly rules: TenantRules,
  ) {}

  /** What has to be looked up before {@link resolve} can answer. */
  namesFor({ tenant }: WantedMembership): string[] {
    return [tenant, fold(tenant), slugsFor(tenant, this.config).next().value];
  }

  /** One that is here already stays, with the seats that have been taken in it since. */
  enter(target: Target): void {
    if (this.byIdOrSlug.has(target.tenantId)) return;
    this.byIdOrSlug.set(target.tenantId, target).set(target.slug, target);
    this.byName.set(fold(target.tenantName), [...this.named(target.tenantName), target]);
  }

  /** Takes back a tenant that was to be created for a user who is refused after all. */
  withdraw({ tenantId, slug, tenantName }: Target): void {
    this.byIdOrSlug.delete(tenantId);
    this.byIdOrSlug.delete(slug);
    const others = this.named(tenantName).filter((other) => other.tenantId !== tenantId);
    this.byName.set(fold(tenantName), others);
  }

  /** The known tenants that the row could mean. A name may be anyone's, so it never beats a slug. */
  matches({ tenant, tenantName }: WantedMembership): Target[] {
    const direct = this.byIdOrSlug.get(fold(tenant));
    const isExact = direct?.slug === tenant || isUuid(tenant) || (tenantName && isSlug(tenant));
    const named = isExact ? [] : this.named(tenantName ?? tenant);
    return [...new Set(direct ? [direct, ...named] : named)];
  }

  /** The tenant, which may be a new one, or why there is none. */
  resolve(wanted: WantedMembership): Target | string {
    const { tenant, tenantName } = wanted;
    const isId: boolean = isUuid(tenant);
    const [match, rival] = this.matches(wanted);
    if (match && rival) {
      return `tenant "${tenant}" is ambiguous; give its slug, such as ${match.slug} or ${rival.slug}`;
    }
    if (match && tenantName && !isId && fold(tenantName) !== fold(match.tenantName)) {
      return `tenant "${tenant}" is "${match.tenantName}" here, and so perhaps another one`;
    }
    if (match) return match;
    if (isId || !this.rules.createTenants) return `tenant "${tenant}" does not exist`;
    return this.draft(wanted);
  }

  /** A team that moves in has the members that it has, so a new tenant gets a seat for each. */
  private draft({ tenant, tenantName = tenant }: WantedMembership): Target {
    const slugs = slugsFor(tenant, this.config);
    let slug = isSlug(tenant) ? tenant : slugs.next().value;
    while (this.byIdOrSlug.has(slug)) slug = slugs.next().value;

    const { plan, rowsNaming } = this.rules;
    const [usual, needed] = [this.config.plans[plan].limits.maxUsers, rowsNaming(tenant)];
    const named = { tenantId: randomUUID(), slug, tenantName };
    const creation = { ...named, plan, limits: needed > usual ? { maxUsers: needed } : {} };
    const target = { ...named, vacancies: new Vacancies(Math.max(usual, needed)), creation };
    this.enter(target);
    return target;
  }

  private named(name: string): Target[] {
    return this.byName.get(fold(name)) ?? [];
  }
}

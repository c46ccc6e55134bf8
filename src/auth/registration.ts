import { Injectable } from '@nestjs/common';
import { AuthAuditLogger } from '../audit/index.js';
import type { MonbanConfig } from '../config/index.js';
import type { User } from '../context/index.js';
import type { Transaction } from '../database/index.js';
import type { RequestSource } from '../http/index.js';
import { FounderNames, MembershipsService, TenantsService } from '../tenants/index.js';
import { type Account, type NewUser, UsersService } from '../users/index.js';

export interface Founder {
  user: NewUser & { email: string };
  passwordHash: string;
  /** The user's display name if left out. */
  tenantName?: string | null;
}

/** Self-registered under an address that nobody has shown to be theirs, so perhaps by a stranger. */
export const isUnproven = ({ origin, user }: Account): boolean =>
  origin === 'signup' && !user.emailVerified;

/**
 * Whether a code or link by mail may open the account. One that a provider created is left to that
 * provider, so that disabling it there keeps it out.
 */
export const isReachableByMail = (
  { origin, user }: Account,
  { federation }: MonbanConfig,
): boolean =>
  user.email !== null && user.isActive && (origin !== 'federation' || federation.localSignIn);

/** Creates a user together with a tenant of which they are the admin. */
@Injectable()
export class Registration {
  constructor(
    private readonly users: UsersService,
    private readonly tenants: TenantsService,
    private readonly memberships: MembershipsService,
    private readonly founderNames: FounderNames,
    private readonly audit: AuthAuditLogger,
  ) {}

  async register(tx: Transaction, founder: Founder, source?: RequestSource): Promise<User> {
    const user = await this.users.create(tx, founder.user, founder.passwordHash);
    const { userId, email, displayName } = user;
    const { tenantId } = await this.tenants.create(tx, founder.tenantName ?? displayName);
    await this.memberships.add(tx, tenantId, userId, 'ROLE_TENANT_ADMIN');
    await this.founderNames.give(tx, user, founder.tenantName);

    const details = { origin: founder.user.origin, systemAdmin: founder.user.isSystemAdmin };
    await this.audit.record({ type: 'user_created', userId, email, tenantId, details }, source, tx);
    await this.audit.record({ type: 'tenant_created', userId, tenantId }, source, tx);
    return user;
  }
}

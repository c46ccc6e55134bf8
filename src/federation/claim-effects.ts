import { Injectable } from '@nestjs/common';
import { AuthAuditLogger } from '../audit/index.js';
import type { TenantRole, User } from '../context/index.js';
import type { Transaction } from '../database/index.js';
import { MonbanError, type RequestSource } from '../http/index.js';
import { MembersService, Seats, TenantsService } from '../tenants/index.js';
import { UsersService } from '../users/index.js';
import { chosenTenantOf, provenEmailOf, roleOf } from './claim-mapping.js';
import { IdentitiesStore, type IdentityRow } from './identities.store.js';
import type { Assertion } from './providers.js';

export const tenantToJoin = (assertion: Assertion): string | undefined =>
  chosenTenantOf(assertion) ?? assertion.provider.settings.tenant;

/** Only a newer token changes the role, so two live ones do not undo each other. */
const newRoleOf = (assertion: Assertion, row: IdentityRow) =>
  assertion.payload.iat > row.claimsAt ? roleOf(assertion) : undefined;

export function hasNews(assertion: Assertion, row: IdentityRow): boolean {
  if (!row.joinedTenantId && tenantToJoin(assertion)) return true;
  const offersAddress = assertion.kind === 'id' && assertion.provenEmail !== undefined;
  return newRoleOf(assertion, row) !== undefined || (offersAddress && !row.email);
}

/** What a token's claims do to its user: a first tenant, the mapped role, and a missing address. */
@Injectable()
export class ClaimEffects {
  constructor(
    private readonly identities: IdentitiesStore,
    private readonly users: UsersService,
    private readonly tenants: TenantsService,
    private readonly members: MembersService,
    private readonly seats: Seats,
    private readonly audit: AuthAuditLogger,
  ) {}

  /** The user is locked, or was created in this transaction. */
  async apply(tx: Transaction, assertion: Assertion, source: RequestSource): Promise<void> {
    const row = await this.identities.find(assertion, tx);
    if (!row || row.endReason || !hasNews(assertion, row)) return;
    const role = newRoleOf(assertion, row);
    const user = await this.fillAddress(tx, row, assertion, source);

    const slug = row.joinedTenantId ? undefined : tenantToJoin(assertion);
    const joined = slug
      ? await this.join(tx, user, slug, roleOf(assertion), source)
      : row.joinedTenantId;
    if (role && row.role && role !== row.role) await this.changeRole(tx, row, role, source);
    await this.identities.markApplied(tx, row.identityId, role ? assertion.payload.iat : 0, joined);
  }

  /** An access token seldom has the address, so it may come only with a later sign-in. */
  private async fillAddress(
    tx: Transaction,
    user: User,
    assertion: Assertion,
    source: RequestSource,
  ): Promise<User> {
    const email = provenEmailOf(assertion);
    if (user.email || !email || (await this.users.byIdentifier(email, tx))) return user;
    const { userId } = user;
    await this.users.update(tx, userId, { email, emailVerified: true });
    await this.audit.record(
      { type: 'email_changed', userId, email, reason: 'federation' },
      source,
      tx,
    );
    return { ...user, email, emailVerified: true };
  }

  private async join(
    tx: Transaction,
    user: User,
    slug: string,
    role: TenantRole = 'ROLE_USER',
    source: RequestSource,
  ): Promise<string> {
    const tenantId = await this.tenants.idOf(tx, slug);
    if (!tenantId) {
      const cause = new Error(
        `federation.providers names the tenant "${slug}", which does not exist`,
      );
      throw new MonbanError('unavailable', { cause, retryAfter: 60 });
    }
    if (!(await this.members.find(tx, tenantId, user.userId))) {
      await this.seats.addMember(tx, { tenantId, user, role }, source);
    }
    return tenantId;
  }

  /** The provider's word holds even for a tenant's last admin, as a deactivation would. */
  private async changeRole(
    tx: Transaction,
    row: IdentityRow,
    role: TenantRole,
    source: RequestSource,
  ): Promise<void> {
    const { userId, tenantId, role: previousRole } = row;
    await this.tenants.lock(tx, tenantId);
    await this.members.imposeRole(tx, row, role);
    const event = { userId, tenantId, reason: 'federation', details: { role, previousRole } };
    await this.audit.record({ ...event, type: 'member_updated' }, source, tx);
  }
}

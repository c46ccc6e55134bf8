import { Injectable } from '@nestjs/common';
import { AuthAuditLogger } from '../../audit/index.js';
import type { Tenant, TenantRole, User } from '../../context/index.js';
import { sql, type Transaction } from '../../database/index.js';
import { MonbanError, type RequestSource } from '../../http/index.js';
import { USERS } from '../../users/index.js';
import { MembershipsService } from '../memberships.service.js';
import { TenantsService } from '../tenants.service.js';
import { type Invitation, Invitations, IS_PENDING, type Offer } from './invitations.js';
import { seatHolderOf, seatsAgainst } from './vacancies.js';

interface Newcomer {
  tenantId: string;
  /** Locked, or created in this transaction. */
  user: User;
  role: TenantRole;
  actorId?: string | null;
}

/** Holds `maxUsers`. Every member takes a seat, and so does every pending invitation. */
@Injectable()
export class Seats {
  constructor(
    private readonly tenants: TenantsService,
    private readonly memberships: MembershipsService,
    private readonly invitations: Invitations,
    private readonly audit: AuthAuditLogger,
  ) {}

  /** The one way into an existing tenant, but for an import's `BulkTenants`. */
  async addMember(tx: Transaction, newcomer: Newcomer, source?: RequestSource): Promise<void> {
    const { tenantId, user, role, actorId } = newcomer;
    const { userId, email } = user;
    const tenant = await this.tenants.lock(tx, tenantId);
    if (await this.memberships.find(tx, tenantId, userId)) throw new MonbanError('already_member');

    const holder = seatHolderOf(user);
    const held = holder ? await this.invitations.remove(tx, { tenantId, email: holder }) : [];
    const { members, invited } = await this.count(tx, tenantId);
    assertRoom(tenant, seatsAgainst(members, invited, held.length > 0));

    await this.memberships.add(tx, tenantId, userId, role);
    const event = { type: 'member_added', userId, email, actorId, tenantId, details: { role } };
    await this.audit.record(event, source, tx);
  }

  /** Invites an address, in place of any earlier invitation, and holds a seat for it. */
  async offer(tx: Transaction, tenantId: string, offer: Offer): Promise<Invitation> {
    const tenant = await this.tenants.lock(tx, tenantId);
    const isMember = await tx.run(sql`
      SELECT FROM monban.memberships m JOIN ${USERS} ON u.id = m.user_id
      WHERE m.tenant_id = ${tenantId} AND u.email = ${offer.email}`);
    if (isMember) throw new MonbanError('already_member');

    await this.invitations.remove(tx, { tenantId, email: offer.email });
    const { members, invited } = await this.count(tx, tenantId);
    assertRoom(tenant, members + invited);
    return this.invitations.send(tx, tenant, offer);
  }

  private count(tx: Transaction, tenantId: string) {
    return tx.one<{ members: number; invited: number }>(sql`
      SELECT (SELECT count(*)::integer FROM monban.memberships WHERE tenant_id = ${tenantId}) AS members,
        (SELECT count(*)::integer FROM monban.invitations i
          WHERE i.tenant_id = ${tenantId} AND ${IS_PENDING}) AS invited`);
  }
}

function assertRoom({ limits: { maxUsers } }: Tenant, taken: number): void {
  if (taken >= maxUsers) throw new MonbanError('seat_limit', { extensions: { maxUsers } });
}

import { Injectable } from '@nestjs/common';
import { ExecutionContext, type TenantRole } from '../../context/index.js';
import { Database, type Page, type Transaction } from '../../database/index.js';
import { MonbanError, type SearchQuery } from '../../http/index.js';
import {
  Invitations,
  type Member,
  MembersService,
  Seats,
  TenantsService,
} from '../../tenants/index.js';
import { UsersService } from '../../users/index.js';
import { AdminAudit } from '../admin-audit.js';
import { eventOf } from '../invitations/invitation-admin.service.js';
import { Reach } from '../reach.js';

@Injectable()
export class MemberAdminService {
  constructor(
    private readonly context: ExecutionContext,
    private readonly reach: Reach,
    private readonly db: Database,
    private readonly users: UsersService,
    private readonly tenants: TenantsService,
    private readonly members: MembersService,
    private readonly seats: Seats,
    private readonly invitations: Invitations,
    private readonly audit: AdminAudit,
  ) {}

  async list(tenantId: string, { q, ...page }: SearchQuery): Promise<Page<Member>> {
    this.reach.assertTenant(tenantId);
    await this.tenants.get(this.db, tenantId);
    return this.members.list(tenantId, q, page);
  }

  /** Someone who is not a member is out of a tenant admin's reach, and has to be invited. */
  put(tenantId: string, userId: string, role: TenantRole): Promise<Member> {
    this.reach.assertTenant(tenantId);
    return this.db.transaction(async (tx) => {
      const account = await this.users.lock(tx, userId);
      await this.tenants.lock(tx, tenantId);
      const member = await this.members.find(tx, tenantId, userId);

      if (member && member.role !== role) {
        await this.members.setRole(tx, member, role);
        const details = { role, previousRole: member.role };
        await this.audit.record(tx, 'member_updated', {
          tenantId,
          userId,
          email: member.email,
          details,
        });
      } else if (!member && account && this.context.hasSystemAdminRole()) {
        const newcomer = {
          tenantId,
          user: account.user,
          role,
          actorId: this.context.getCurrentUserId(),
        };
        await this.seats.addMember(tx, newcomer, this.context.source);
      }
      return this.get(tx, tenantId, userId);
    });
  }

  remove(tenantId: string, userId: string): Promise<void> {
    this.reach.assertTenant(tenantId);
    return this.db.transaction(async (tx) => {
      await this.users.lock(tx, userId);
      await this.tenants.lock(tx, tenantId);
      const member = await this.get(tx, tenantId, userId);
      await this.members.remove(tx, member);
      const { email, role } = member;
      await this.audit.record(tx, 'member_removed', { tenantId, userId, email, details: { role } });

      // One that was sent before they joined would let them back in.
      const [revoked] = email ? await this.invitations.remove(tx, { tenantId, email }) : [];
      if (revoked) await this.audit.record(tx, 'invitation_revoked', eventOf(revoked));
    });
  }

  private async get(tx: Transaction, tenantId: string, userId: string): Promise<Member> {
    const member = await this.members.find(tx, tenantId, userId);
    if (!member) throw new MonbanError('not_found');
    return member;
  }
}

import { Injectable } from '@nestjs/common';
import { ExecutionContext } from '../../context/index.js';
import { Database, type Page, type PageRequest } from '../../database/index.js';
import { MonbanError } from '../../http/index.js';
import { type Invitation, Invitations, Seats, TenantsService } from '../../tenants/index.js';
import { UsersService } from '../../users/index.js';
import { AdminAudit } from '../admin-audit.js';
import { Reach } from '../reach.js';
import { InvitationCaps } from './invitation-caps.js';
import type { InvitationRequest } from './invitation.dto.js';

export const eventOf = ({ id, tenantId, email, role }: Invitation) => ({
  tenantId,
  email,
  details: { invitationId: id, role },
});

@Injectable()
export class InvitationAdminService {
  constructor(
    private readonly context: ExecutionContext,
    private readonly reach: Reach,
    private readonly db: Database,
    private readonly users: UsersService,
    private readonly tenants: TenantsService,
    private readonly seats: Seats,
    private readonly invitations: Invitations,
    private readonly caps: InvitationCaps,
    private readonly audit: AdminAudit,
  ) {}

  async list(tenantId: string, page: PageRequest): Promise<Page<Invitation>> {
    this.reach.assertTenant(tenantId);
    await this.tenants.get(this.db, tenantId);
    return this.invitations.list(tenantId, page);
  }

  /** The answer is the same whether or not the address has an account. */
  async invite(tenantId: string, request: InvitationRequest): Promise<Invitation> {
    this.reach.assertTenant(tenantId);
    const { email, role = 'ROLE_USER' } = request;
    const inviter = this.context.principal.user;
    const invitee = await this.users.byIdentifier(email);
    const locale = invitee?.user.locale ?? request.locale ?? inviter.locale;
    return this.db.transaction(async (tx) => {
      if (!(await this.users.lock(tx, inviter.userId))) throw new MonbanError('session_revoked');
      const offer = { email, role, locale, inviter };
      const invitation = await this.seats.offer(tx, tenantId, offer);
      await this.caps.count(tx, await this.tenants.get(tx, tenantId), email);
      await this.audit.record(tx, 'invitation_created', eventOf(invitation));
      return invitation;
    });
  }

  revoke(tenantId: string, id: string): Promise<void> {
    this.reach.assertTenant(tenantId);
    return this.db.transaction(async (tx) => {
      await this.tenants.lock(tx, tenantId);
      const [revoked] = await this.invitations.remove(tx, { tenantId, id });
      if (!revoked) throw new MonbanError('not_found');
      await this.audit.record(tx, 'invitation_revoked', eventOf(revoked));
    });
  }
}

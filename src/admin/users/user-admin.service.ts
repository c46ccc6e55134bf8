import { Injectable } from '@nestjs/common';
import { ExecutionContext } from '../../context/index.js';
import { Database } from '../../database/index.js';
import { MonbanError } from '../../http/index.js';
import { type Revoked, SignOutService } from '../../sessions/index.js';
import { MembershipsService } from '../../tenants/index.js';
import { UsersService } from '../../users/index.js';

@Injectable()
export class UserAdminService {
  constructor(
    private readonly context: ExecutionContext,
    private readonly db: Database,
    private readonly users: UsersService,
    private readonly memberships: MembershipsService,
    private readonly signOut: SignOutService,
  ) {}

  /** A tenant admin ends only a member's sessions in that tenant, and sees nobody else. */
  async logoutAll(userId: string): Promise<Revoked> {
    const { principal, source } = this.context;
    if (this.context.hasSystemAdminRole()) {
      if (!(await this.users.byId(userId))) throw new MonbanError('not_found');
      return this.signOut.endAll(principal, { userId }, source);
    }

    const tenantId = this.context.getCurrentTenantId();
    if (!tenantId || !(await this.memberships.find(this.db, tenantId, userId))) {
      throw new MonbanError('not_found');
    }
    return this.signOut.endAll(principal, { userId, tenantId }, source);
  }
}

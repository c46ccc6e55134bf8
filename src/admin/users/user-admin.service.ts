import { Injectable } from '@nestjs/common';
import { ExecutionContext } from '../../context/index.js';
import { Database, type Page } from '../../database/index.js';
import { assertCursor, MonbanError } from '../../http/index.js';
import { type Revoked, SignOutService } from '../../sessions/index.js';
import { MembersService, MembershipsService } from '../../tenants/index.js';
import { UserDirectory, userOf } from '../../users/index.js';
import { Reach } from '../reach.js';
import type { AdminUser, AdminUserDetail, UserQuery } from './user-admin.dto.js';

/** What tenant admins may do too. They see a member's profile, and nothing from beyond the tenant. */
@Injectable()
export class UserAdminService {
  constructor(
    private readonly context: ExecutionContext,
    private readonly reach: Reach,
    private readonly db: Database,
    private readonly directory: UserDirectory,
    private readonly members: MembersService,
    private readonly memberships: MembershipsService,
    private readonly signOut: SignOutService,
  ) {}

  async list({ q, ...page }: UserQuery): Promise<Page<AdminUser>> {
    const tenantId = this.reach.tenantFilter();
    assertCursor(page.cursor, q && !tenantId ? 'match' : 'uuid');
    if (!tenantId) return q ? this.directory.search(q, page) : this.directory.list(page);
    const { items, nextCursor } = await this.members.list(tenantId, q, page);
    return { items: items.map(userOf), nextCursor };
  }

  async read(userId: string): Promise<AdminUserDetail> {
    const tenantId = this.reach.tenantFilter();
    const membership = tenantId && (await this.memberships.find(this.db, tenantId, userId));
    const user = await this.directory.find(userId);
    if (user && membership) return { ...userOf(user), memberships: [membership] };
    if (user && !tenantId)
      return { ...user, memberships: await this.memberships.tenantsOf(userId) };
    throw new MonbanError('not_found');
  }

  async logoutAll(userId: string): Promise<Revoked> {
    await this.read(userId);
    const { principal, source } = this.context;
    return this.signOut.endAll(principal, { userId, tenantId: this.reach.tenantFilter() }, source);
  }
}

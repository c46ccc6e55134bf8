import { Injectable } from '@nestjs/common';
import { AuditErasure } from '../../audit/index.js';
import { Database } from '../../database/index.js';
import { MonbanError } from '../../http/index.js';
import { SessionsService } from '../../sessions/index.js';
import { FounderNames, Invitations } from '../../tenants/index.js';
import { UsersService } from '../../users/index.js';
import { AdminAudit } from '../admin-audit.js';
import { SystemAdmins } from '../system-admins.js';

@Injectable()
export class UserDeletionService {
  constructor(
    private readonly db: Database,
    private readonly users: UsersService,
    private readonly sessions: SessionsService,
    private readonly admins: SystemAdmins,
    private readonly founderNames: FounderNames,
    private readonly invitations: Invitations,
    private readonly erasure: AuditErasure,
    private readonly audit: AdminAudit,
  ) {}

  delete(userId: string): Promise<void> {
    return this.db.transaction(async (tx) => {
      const account = await this.users.lock(tx, userId);
      if (!account) throw new MonbanError('not_found');
      await this.admins.assertNotLast(tx, account);
      const { email } = account.user;

      const renamedTenantIds = await this.founderNames.remove(tx, account.user);
      if (email) await this.invitations.remove(tx, { email });
      await this.sessions.end(tx, { userId }, 'deactivated');
      await this.users.delete(tx, userId);
      await this.audit.record(tx, 'user_deleted', { userId, details: { renamedTenantIds } });
      // Last, to catch a refresh that the deletion waited for, and the event of deleting oneself.
      await this.erasure.erase(tx, userId, email);
    });
  }
}

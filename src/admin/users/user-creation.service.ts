import { Injectable } from '@nestjs/common';
import { PasswordHasher } from '../../auth/index.js';
import { ExecutionContext } from '../../context/index.js';
import { Database } from '../../database/index.js';
import { MonbanError } from '../../http/index.js';
import { SetupLinks } from '../../otp/index.js';
import { Seats } from '../../tenants/index.js';
import { UsersService } from '../../users/index.js';
import { AdminAudit } from '../admin-audit.js';
import type { UserCreation } from './user-admin.dto.js';

@Injectable()
export class UserCreationService {
  constructor(
    private readonly context: ExecutionContext,
    private readonly db: Database,
    private readonly users: UsersService,
    private readonly seats: Seats,
    private readonly hasher: PasswordHasher,
    private readonly setupLinks: SetupLinks,
    private readonly audit: AdminAudit,
  ) {}

  /** Resolves to the new user's id. */
  async create({ password, tenantId, role, ...fields }: UserCreation): Promise<string> {
    if (role && !tenantId)
      throw MonbanError.invalid({ field: 'role', message: 'needs a tenantId' });
    const passwordHash = password ? await this.hasher.hash(password) : null;

    return this.db.transaction(async (tx) => {
      const user = await this.users.create(tx, { ...fields, origin: 'admin' }, passwordHash);
      const { userId, email } = user;
      const details = { origin: 'admin', systemAdmin: fields.isSystemAdmin };
      await this.audit.record(tx, 'user_created', { userId, email, tenantId, details });

      if (tenantId) {
        const actorId = this.context.getCurrentUserId();
        const newcomer = { tenantId, user, role: role ?? 'ROLE_USER', actorId };
        await this.seats.addMember(tx, newcomer, this.context.source);
      }
      if (!passwordHash) await this.setupLinks.send(tx, user);
      return userId;
    });
  }
}

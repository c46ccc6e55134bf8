import { Injectable } from '@nestjs/common';
import { AuthAuditLogger } from '../audit/index.js';
import { ExecutionContext, ownEvent } from '../context/index.js';
import { Database } from '../database/index.js';
import { MonbanError } from '../http/index.js';
import { type Profile, type ProfileChanges, profileOf } from './profile.dto.js';
import { UsersService } from './users.service.js';

@Injectable()
export class ProfileEditingService {
  constructor(
    private readonly context: ExecutionContext,
    private readonly db: Database,
    private readonly users: UsersService,
    private readonly audit: AuthAuditLogger,
  ) {}

  update(changes: ProfileChanges): Promise<Profile> {
    const { principal, source } = this.context;
    const { userId } = principal.user;
    return this.db.transaction(async (tx) => {
      await this.users.update(tx, userId, changes);
      const account = await this.users.byId(userId, tx);
      if (!account) throw new MonbanError('session_revoked');

      const details = { fields: Object.keys(changes) };
      await this.audit.record(
        { ...ownEvent(principal), type: 'user_updated', details },
        source,
        tx,
      );
      return profileOf({ ...principal, user: account.user });
    });
  }
}

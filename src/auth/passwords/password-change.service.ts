import { Injectable } from '@nestjs/common';
import { AuthAuditLogger } from '../../audit/index.js';
import { ownEvent, type Principal } from '../../context/index.js';
import { Database } from '../../database/index.js';
import type { Exchange } from '../../http/index.js';
import { SessionsService } from '../../sessions/index.js';
import { UsersService } from '../../users/index.js';
import { KnownBrowsers } from '../limits/known-browsers.js';
import { Reauthentication } from '../reauthentication.js';
import { PasswordHasher } from './password-hasher.js';
import type { PasswordChange } from './password.dto.js';

@Injectable()
export class PasswordChangeService {
  constructor(
    private readonly db: Database,
    private readonly users: UsersService,
    private readonly sessions: SessionsService,
    private readonly reauthentication: Reauthentication,
    private readonly hasher: PasswordHasher,
    private readonly browsers: KnownBrowsers,
    private readonly audit: AuthAuditLogger,
  ) {}

  async change(principal: Principal, request: PasswordChange, exchange: Exchange): Promise<void> {
    const event = { ...ownEvent(principal), type: 'password_changed' };
    const { userId, sessionId } = event;
    const account = await this.audit.recordingRefusal(event, exchange, () =>
      this.reauthentication.byPassword(principal, request.currentPassword, exchange),
    );
    const hash = await this.hasher.hash(request.newPassword);

    await this.db.transaction(async (tx) => {
      await this.reauthentication.lock(tx, principal, account);
      await this.users.setPassword(tx, userId, hash);
      const sessionIds = await this.sessions.end(
        tx,
        { userId, except: sessionId },
        'password_changed',
      );
      await this.audit.record({ ...event, details: { sessionIds } }, exchange, tx);
    });
    this.browsers.remember(exchange, { ...account, passwordEpoch: account.passwordEpoch + 1 });
  }
}

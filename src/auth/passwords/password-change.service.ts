import { Injectable } from '@nestjs/common';
import { AuthAuditLogger } from '../../audit/index.js';
import { ownEvent, type Principal } from '../../context/index.js';
import { Database } from '../../database/index.js';
import { type Exchange, MonbanError } from '../../http/index.js';
import { assertLive, SessionLookup, SessionsService } from '../../sessions/index.js';
import { type Account, UsersService } from '../../users/index.js';
import { KnownBrowsers } from '../limits/known-browsers.js';
import { PasswordGuesses } from '../limits/password-guesses.js';
import { PasswordHasher } from './password-hasher.js';
import type { PasswordChange } from './password.dto.js';

const wrongPassword = () =>
  new MonbanError('invalid_credentials', {
    detail: 'The current password is wrong.',
    reason: 'wrong_password',
  });

@Injectable()
export class PasswordChangeService {
  constructor(
    private readonly db: Database,
    private readonly users: UsersService,
    private readonly sessions: SessionsService,
    private readonly lookup: SessionLookup,
    private readonly hasher: PasswordHasher,
    private readonly guesses: PasswordGuesses,
    private readonly browsers: KnownBrowsers,
    private readonly audit: AuthAuditLogger,
  ) {}

  async change(principal: Principal, request: PasswordChange, exchange: Exchange): Promise<void> {
    const event = { ...ownEvent(principal), type: 'password_changed' };
    const { userId, sessionId } = event;
    const account = await this.audit.recordingRefusal(event, exchange, () =>
      this.confirm(principal, request.currentPassword, exchange),
    );
    const hash = await this.hasher.hash(request.newPassword);

    await this.db.transaction(async (tx) => {
      // Hashing is slow enough for a logout-all or another change to have come in between.
      const current = await this.users.lock(tx, userId);
      assertLive(await this.lookup.findIn(tx, { sessionId }));
      if (current?.passwordEpoch !== account.passwordEpoch) throw wrongPassword();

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

  /** Checks a signed-in user's password. Each session has its own cap on wrong ones. */
  async confirm(
    { user, session }: Principal,
    password: string,
    exchange: Exchange,
  ): Promise<Account> {
    const account = await this.users.byId(user.userId);
    const guesser = { exchange, account: user.userId, trustedAs: session.id };
    const isRight = await this.guesses.attempt(guesser, (turn) =>
      this.hasher.verify(password, account?.passwordHash, turn),
    );
    if (isRight && account) return account;
    throw wrongPassword();
  }
}

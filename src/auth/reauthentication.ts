import { Injectable } from '@nestjs/common';
import { MonbanConfig } from '../config/index.js';
import type { Principal } from '../context/index.js';
import type { Transaction } from '../database/index.js';
import { type Exchange, MonbanError } from '../http/index.js';
import { assertLive, SessionLookup } from '../sessions/index.js';
import { type Account, UsersService } from '../users/index.js';
import { PasswordGuesses } from './limits/password-guesses.js';
import { PasswordHasher } from './passwords/password-hasher.js';

export const wrongPassword = () =>
  new MonbanError('invalid_credentials', {
    detail: 'The current password is wrong.',
    reason: 'wrong_password',
  });

/** What a signed-in user shows before a change that would let a borrowed session keep the account. */
@Injectable()
export class Reauthentication {
  constructor(
    private readonly config: MonbanConfig,
    private readonly users: UsersService,
    private readonly lookup: SessionLookup,
    private readonly hasher: PasswordHasher,
    private readonly guesses: PasswordGuesses,
  ) {}

  /** Each session has its own cap on wrong passwords. */
  async byPassword(principal: Principal, password: string, exchange: Exchange): Promise<Account> {
    const { user, session } = principal;
    const account = await this.users.byId(user.userId);
    const guesser = { exchange, account: user.userId, trustedAs: session.id };
    const isRight = await this.guesses.attempt(guesser, (turn) =>
      this.hasher.verify(password, account?.passwordHash, turn),
    );
    if (isRight && account) return account;
    throw wrongPassword();
  }

  /** A password that is given is checked, however recent the sign-in. Refreshing is not signing in. */
  async byPasswordOrRecentSignIn(
    principal: Principal,
    password: string | null | undefined,
    exchange: Exchange,
  ): Promise<Account> {
    if (password) return this.byPassword(principal, password, exchange);

    const { user, session } = principal;
    const state = await this.lookup.find({ sessionId: session.id });
    assertLive(state);
    const age = state.now - Date.parse(session.createdAt) / 1000;
    const account = await this.users.byId(user.userId);
    if (account && age < this.config.auth.recentSignIn) return account;
    throw new MonbanError('reauthentication_required');
  }

  /** Locks the user for the change, unless a logout-all or a new password has come in between. */
  async lock(tx: Transaction, { session }: Principal, confirmed: Account): Promise<Account> {
    const current = await this.users.lock(tx, confirmed.user.userId);
    assertLive(await this.lookup.findIn(tx, { sessionId: session.id }));
    if (current?.passwordEpoch !== confirmed.passwordEpoch) throw wrongPassword();
    return current;
  }
}

import { Injectable } from '@nestjs/common';
import { isUnproven, PasswordGuesses, PasswordHasher, wrongPassword } from '../../auth/index.js';
import type { Transaction } from '../../database/index.js';
import { type Exchange, MonbanError } from '../../http/index.js';
import { type Account, UsersService } from '../../users/index.js';
import { type Rival, RivalSignups } from '../signup/rival-signups.js';
import { AddressClaims } from './address-claims.js';

/**
 * What someone who reads an account's mail has shown besides: nothing (`mailbox`), its session or
 * password (`holder`), or the password of a later sign-up for the same address.
 */
export type Standing = 'mailbox' | 'holder' | Rival;

/**
 * A mailed code alone never blesses a password. If it did, an address's owner who clicked on a mail
 * would hand a verified account to the stranger who had registered it.
 */
@Injectable()
export class AddressProofs {
  constructor(
    private readonly users: UsersService,
    private readonly hasher: PasswordHasher,
    private readonly guesses: PasswordGuesses,
    private readonly rivals: RivalSignups,
    private readonly claims: AddressClaims,
  ) {}

  async standingByPassword(
    account: Account,
    password: string | null | undefined,
    exchange: Exchange,
  ): Promise<Standing> {
    if (!password) {
      const detail = 'Give your password, or sign in, to confirm this address.';
      throw new MonbanError('reauthentication_required', { detail });
    }
    const { userId } = account.user;
    const rival = isUnproven(account) ? await this.rivals.of(userId) : undefined;
    let standing: Standing | undefined;
    // A counter of its own, so that wrong passwords at sign-in cannot keep the owner from this.
    await this.guesses.attempt(
      { exchange, account: userId, trustedAs: 'mailbox' },
      async (turn) => {
        const isPasswordOf = ({ passwordHash }: Account | Rival) =>
          this.hasher.verify(password, passwordHash, turn);
        if (await isPasswordOf(account)) standing = 'holder';
        else if (rival && (await isPasswordOf(rival))) standing = rival;
        return standing !== undefined;
      },
    );
    if (!standing) throw wrongPassword();
    return standing;
  }

  /** Marks the locked account's address as proven, and resolves to the account as it is afterwards. */
  async prove(
    tx: Transaction,
    account: Account,
    standing: Standing,
    exchange: Exchange,
  ): Promise<Account> {
    const { userId } = account.user;
    if (standing === 'holder') await this.users.update(tx, userId, { emailVerified: true });
    else await this.claims.claim(tx, account, exchange);

    if (typeof standing === 'object') {
      if (!isUnproven(account)) throw wrongPassword();
      await this.rivals.install(tx, account, standing);
    }
    return (await this.users.byId(userId, tx)) ?? account;
  }
}

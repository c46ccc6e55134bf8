import { Injectable } from '@nestjs/common';
import { isReachableByMail, KnownBrowsers } from '../../auth/index.js';
import { MonbanConfig } from '../../config/index.js';
import { NIL_UUID, type Transaction } from '../../database/index.js';
import type { Exchange } from '../../http/index.js';
import { type Account, UsersService } from '../../users/index.js';
import type { Allowance } from './code-limits.js';

export interface Mailbox extends Allowance {
  /** Left out if the address has no account, or one that mail may not open. */
  account?: Account;
}

@Injectable()
export class Mailboxes {
  constructor(
    private readonly config: MonbanConfig,
    private readonly users: UsersService,
    private readonly browsers: KnownBrowsers,
  ) {}

  /** Locks an address and its user, with the same statements whether or not there is one. */
  async lock(tx: Transaction, email: string, exchange: Exchange): Promise<Mailbox> {
    await tx.lock(`mailbox:${email}`);
    const seen = await this.users.byIdentifier(email, tx);
    const account = await this.users.lock(tx, seen?.user.userId ?? NIL_UUID);
    if (account?.user.email !== email || !isReachableByMail(account, this.config))
      return { holder: email };
    return { holder: email, account, isKnownBrowser: !!this.browsers.recognise(exchange, account) };
  }
}

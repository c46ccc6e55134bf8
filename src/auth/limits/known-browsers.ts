import { randomBytes } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import type { Exchange } from '../../http/index.js';
import { Secrets } from '../../keys/index.js';
import type { Account } from '../../users/index.js';
import { Cookies } from '../cookies.js';

const LIFETIME_SECONDS = 365 * 86_400;
/** Enough for a shared computer, at 44 bytes of cookie each. */
const ACCOUNTS_PER_BROWSER = 8;

/** With the password's epoch in it, a new password makes strangers of those who knew the old one. */
const pairing = (browserId: string, { user, passwordEpoch }: Account) =>
  `${browserId}/${user.userId}/${passwordEpoch}`;

/**
 * Marks a browser that has signed in to an account, so that it has attempt counters of its own and
 * a stranger's guesses cannot lock it out. The cookie is a random id and one keyed hash an account.
 * It opens nothing.
 */
@Injectable()
export class KnownBrowsers {
  constructor(
    private readonly cookies: Cookies,
    private readonly secrets: Secrets,
  ) {}

  /** The browser's id, if it has signed in to this account before. */
  recognise(exchange: Exchange, account: Account): string | undefined {
    const { id, marks } = this.read(exchange);
    const expected = this.secrets.macs('known-browser', pairing(id, account));
    return marks.some((mark) => expected.includes(mark)) ? id : undefined;
  }

  remember(exchange: Exchange, account: Account): void {
    const { id, marks } = this.read(exchange);
    const mark = this.secrets.mac('known-browser', pairing(id, account));
    const kept = [...new Set([mark, ...marks])].slice(0, ACCOUNTS_PER_BROWSER);
    this.cookies.set(exchange, 'browser', [id, ...kept].join('.'), LIFETIME_SECONDS);
  }

  private read(exchange: Exchange): { id: string; marks: string[] } {
    const value = this.cookies.get(exchange, 'browser') ?? '';
    const [id, ...marks] = /^[\w-]{22}(\.[\w-]{43})+$/.test(value) ? value.split('.') : [];
    return { id: id ?? randomBytes(16).toString('base64url'), marks };
  }
}

import type { Holder } from '../../users/index.js';
import type { Person } from '../rows/user-row.js';

export interface KnownAccount extends Holder {
  tenantIds: string[];
}

/** Who holds which address, username and id. */
export class AccountBook {
  private readonly byId = new Map<string, KnownAccount>();
  /** A username has no `@`, so the two kinds cannot be confused. */
  private readonly byIdentifier = new Map<string, KnownAccount>();

  enter(account: KnownAccount): void {
    this.byId.set(account.userId, account);
    if (account.email) this.byIdentifier.set(account.email, account);
    if (account.username) this.byIdentifier.set(account.username, account);
  }

  /** The account that this person has already. The id finds one whose address has since changed. */
  accountOf({ email, username, userId }: Person): KnownAccount | undefined {
    return this.byIdentifier.get(email ?? username ?? '') ?? this.byId.get(userId ?? '');
  }

  isTaken(username?: string | null): boolean {
    return this.byIdentifier.has(username ?? '');
  }
}

/** What the operator may believe that the file has brought about, though the account was left alone. */
export function differencesOf(account: KnownAccount, person: Person): string[] {
  const differences = {
    'has another address': person.email !== undefined && person.email !== account.email,
    'has an address that the row lacks': person.email === undefined && Boolean(account.email),
    'was registered by a visitor': account.origin === 'signup',
    'is active': account.isActive && person.isActive === false,
    'has no password': !account.hasPassword && person.passwordHash !== undefined,
  };
  return Object.entries(differences).flatMap(([text, holds]) => (holds ? [text] : []));
}

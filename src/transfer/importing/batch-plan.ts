import { randomUUID } from 'node:crypto';
import { type BulkMember, type BulkTenant, seatHolderOf } from '../../tenants/index.js';
import { type BulkUser, NAME_LENGTH } from '../../users/index.js';
import { type Entry, refusalsOf, type Remark } from '../rows/entry.js';
import type { Person } from '../rows/user-row.js';
import { type AccountBook, differencesOf, type KnownAccount } from './account-book.js';
import type { Target, TenantBook } from './tenant-book.js';

export interface Books {
  accounts: AccountBook;
  tenants: TenantBook;
}

const labelOf = ({ email, username, userId }: Person) => email ?? username ?? userId;

function displayNameOf({ displayName, firstName, lastName, username, email }: Person): string {
  const fullName = [...[firstName, lastName].filter(Boolean).join(' ')]
    .slice(0, NAME_LENGTH)
    .join('');
  return displayName ?? (fullName || (username ?? email?.replace(/@[^@]*$/, '') ?? 'Unnamed'));
}

/** Decides what becomes of some entries, and writes nothing. A dry run and a real one share it. */
export class BatchPlan {
  readonly users: BulkUser[] = [];
  readonly tenants: BulkTenant[] = [];
  readonly members: BulkMember[] = [];
  readonly remarks: Remark[] = [];
  /** The slug of each tenant that gains a member, by its id. */
  readonly joined = new Map<string, string>();
  existing = 0;

  constructor(
    private readonly books: Books,
    entries: Entry[],
  ) {
    for (const entry of entries) {
      const account = entry.person && books.accounts.accountOf(entry.person);
      if (entry.person && account) this.leaveAlone(entry, entry.person, account);
      else if (entry.person) this.consider(entry, entry.person);
      this.remarks.push(...entry.remarks);
    }
  }

  /** Whoever holds the address now may not be the person in the file, so they are given nothing. */
  private leaveAlone(entry: Entry, person: Person, account: KnownAccount): void {
    this.existing++;
    const isIn = ({ tenantId }: Target) => account.tenantIds.includes(tenantId);
    const missing = entry.memberships.filter((one) => !this.books.tenants.matches(one).some(isIn));
    const differences = [
      ...differencesOf(account, person),
      ...missing.map(({ tenant }) => `is not in "${tenant}"`),
    ];
    if (differences.length === 0) return;
    this.note(
      entry,
      person,
      `keeps their account as it is, though it ${differences.join(' and ')}`,
    );
  }

  private consider(entry: Entry, person: Person): void {
    const reasons = new Map<string, string>();
    const joining = new Map<Target, Entry['memberships'][number]>();
    for (const wanted of entry.memberships) {
      const target = this.books.tenants.resolve(wanted);
      if (typeof target === 'string') reasons.set(wanted.place, target);
      else if (!target.vacancies.hasRoomFor(seatHolderOf(person))) {
        const seats = `all ${target.vacancies.maxUsers} seats of "${wanted.tenant}" are taken`;
        reasons.set(wanted.place, `${seats}; raise its maxUsers`);
      } else if ((joining.get(target) ?? wanted).role !== wanted.role) {
        reasons.set(wanted.place, `gives a second role in "${wanted.tenant}"`);
      } else joining.set(target, wanted);
    }
    if (this.books.accounts.isTaken(person.username)) {
      reasons.set(entry.place, 'username belongs to another user');
    }

    if (reasons.size === 0) return this.admit(entry, person, joining);
    for (const target of joining.keys()) if (target.creation) this.books.tenants.withdraw(target);
    this.remarks.push(...refusalsOf(entry.places, reasons));
  }

  private admit(
    entry: Entry,
    person: Person,
    joining: Map<Target, Pick<BulkMember, 'role'>>,
  ): void {
    const { userId = randomUUID(), email = null, username = null, isActive = true } = person;
    const holder = seatHolderOf(person);
    for (const [target, { role }] of joining) {
      if (target.creation) this.tenants.push(target.creation);
      target.creation = undefined;
      target.vacancies.take(holder);
      this.members.push({ tenantId: target.tenantId, userId, role, holder });
      this.joined.set(target.tenantId, target.slug);
    }
    this.users.push({ ...person, userId, displayName: displayNameOf(person) });

    const tenantIds = [...joining.keys()].map(({ tenantId }) => tenantId);
    const hasPassword = person.passwordHash !== undefined;
    const origin = 'import';
    this.books.accounts.enter({
      userId,
      email,
      username,
      isActive,
      origin,
      hasPassword,
      tenantIds,
    });
    for (const note of entry.notes) this.note(entry, person, note);
  }

  private note({ place }: Entry, person: Person, text: string): void {
    this.remarks.push({ place, isRefusal: false, text: `${labelOf(person)} ${text}` });
  }
}

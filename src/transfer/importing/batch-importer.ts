import { Injectable } from '@nestjs/common';
import { AuthAuditLogger, type AuditEvent } from '../../audit/index.js';
import { Database, type Queryable, type Transaction } from '../../database/index.js';
import { MonbanError } from '../../http/index.js';
import { BulkTenants } from '../../tenants/index.js';
import { BulkUsers } from '../../users/index.js';
import type { Entry } from '../rows/entry.js';
import { BatchPlan, type Books } from './batch-plan.js';

/** A third attempt is needed only if someone took a name or a seat during the one before. */
const ATTEMPTS = 10;

/** The same events as when an admin adds users one by one. */
function eventsOf({ tenants, users, members }: BatchPlan, importId: string): AuditEvent[] {
  const homes = new Map(members.toReversed().map(({ userId, tenantId }) => [userId, tenantId]));
  const emails = new Map(users.map(({ userId, email }) => [userId, email]));
  return [
    ...tenants.map(({ tenantId, plan, limits }) => {
      return { type: 'tenant_created', tenantId, details: { plan, limits, importId } };
    }),
    ...users.map(({ userId, email }) => {
      const details = { origin: 'import', importId };
      return { type: 'user_created', userId, email, tenantId: homes.get(userId), details };
    }),
    ...members.map(({ userId, tenantId, role }) => {
      const details = { role, importId };
      return { type: 'member_added', userId, email: emails.get(userId), tenantId, details };
    }),
  ];
}

@Injectable()
export class BatchImporter {
  constructor(
    private readonly db: Database,
    private readonly users: BulkUsers,
    private readonly tenants: BulkTenants,
    private readonly audit: AuthAuditLogger,
  ) {}

  /** Takes no lock. The books keep what was planned, so a later batch sees it as if it were stored. */
  async plan(
    entries: Entry[],
    books: Books,
    db: Queryable = this.db,
    countsSeats = true,
  ): Promise<BatchPlan> {
    const people = entries.flatMap(({ person }) => person ?? []);
    const holders = await this.users.holdersOf(db, people);
    const accounts = new Map(
      holders.map((holder) => [holder.userId, { ...holder, tenantIds: [] as string[] }]),
    );
    for (const { userId, tenantId } of await this.tenants.membershipsOf(db, [...accounts.keys()])) {
      accounts.get(userId)?.tenantIds.push(tenantId);
    }
    for (const account of accounts.values()) books.accounts.enter(account);

    const wanted = entries.flatMap(({ memberships }) => memberships);
    const names = new Set(wanted.flatMap((one) => books.tenants.namesFor(one)));
    for (const tenant of await this.tenants.find(db, [...names], countsSeats))
      books.tenants.enter(tenant);
    return new BatchPlan(books, entries);
  }

  /** Imports take turns, a batch at a time. A request does not wait, so a plan may lose to one. */
  async commit(entries: Entry[], emptyBooks: () => Books, importId: string): Promise<BatchPlan> {
    for (let attempt = 1; ; attempt++) {
      try {
        return await this.db.transaction(async (tx) => {
          await tx.lock('user-import');
          // Writing counts the seats anyway, so a plan does so only after that has found too few.
          const plan = await this.plan(entries, emptyBooks(), tx, attempt > 1);
          if (plan.users.length > 0) await this.write(tx, plan, importId);
          return plan;
        });
      } catch (error) {
        if (!(error instanceof MonbanError) || attempt === ATTEMPTS) throw error;
      }
    }
  }

  private async write(tx: Transaction, plan: BatchPlan, importId: string): Promise<void> {
    await this.users.create(tx, plan.users, 'import');
    await this.tenants.create(tx, plan.tenants);
    await this.tenants.addMembers(tx, plan.members);
    await this.audit.recordAll(tx, eventsOf(plan, importId));
  }
}

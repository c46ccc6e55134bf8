import { Injectable } from '@nestjs/common';
import { type Sql, sql, type Transaction } from '../database/index.js';
import { Secrets } from '../keys/index.js';
import { actedBy } from './audit.sql.js';
import { amend, type Amendment } from './proof/amendment.js';
import { ChainStore } from './proof/chain.store.js';

interface Person {
  userId: string;
  email: string | null;
  emailVerified: boolean;
}

/** A year of one user's refreshes would not fit in a single statement's time limit. */
const BATCH = 2000;

const ADDRESS = { maskedEmail: null, emailHash: null, addressOwnerId: null };
const CLIENT = { maskedIp: null, ipHash: null, userAgent: null, deviceId: null };
/** Most events have none, and need not be written a second time. */
const HAS_ADDRESS = sql`num_nonnulls(e.masked_email, e.email_hash, e.address_owner_id) > 0`;

/** Takes a person out of the audit log. What happened, when, and to which ids all stays. */
@Injectable()
export class AuditErasure {
  constructor(
    private readonly secrets: Secrets,
    private readonly chains: ChainStore,
  ) {}

  /**
   * For a user who is giving up an address. Events that name only the address, as an invitation's
   * do, are marked as theirs while that is still known. An unproven one may be someone else's.
   */
  async noteFormerAddress(
    tx: Transaction,
    { userId, email, emailVerified }: Person,
  ): Promise<void> {
    if (!email || !emailVerified) return;
    const unmarked = sql`${this.namesOnly(email)} AND e.address_owner_id IS NULL`;
    await this.update(tx, { addressOwnerId: userId }, unmarked);
  }

  /** An event's address is its subject's. Its client is its actor's, or without one its subject's. */
  async erase(tx: Transaction, userId: string, email: string | null): Promise<void> {
    const isSubject = sql`(
      e.user_id = ${userId} OR e.address_owner_id = ${userId} OR ${this.namesOnly(email)})`;
    await this.update(tx, CLIENT, actedBy(userId));
    await this.update(tx, CLIENT, sql`${isSubject} AND e.actor_id IS NULL`);
    await this.update(tx, ADDRESS, sql`${isSubject} AND ${HAS_ADDRESS}`);
  }

  private namesOnly(email: string | null): Sql {
    const hashes = email ? this.secrets.macs('audit-search', email) : [];
    return sql`(e.user_id IS NULL AND e.email_hash = ANY(${hashes}))`;
  }

  private async update(tx: Transaction, amendment: Amendment, condition: Sql): Promise<void> {
    const { ids } = await tx.one<{ ids: string[] }>(
      sql`SELECT ARRAY(SELECT e.id FROM monban.audit_events e WHERE ${condition}) AS ids`,
    );
    if (ids.length === 0) return;
    // Or an event could be sealed as it was a moment ago, and then seem to have been changed.
    const chain = await this.chains.hold(tx);
    for (let start = 0; start < ids.length; start += BATCH) {
      await amend(tx, chain, ids.slice(start, start + BATCH), amendment);
    }
  }
}

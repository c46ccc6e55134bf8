import { Injectable } from '@nestjs/common';
import { type Sql, sql, type Transaction } from '../database/index.js';
import { Secrets } from '../keys/index.js';
import { actedBy } from './audit.sql.js';

/** A year of one user's refreshes would not fit in a single statement's time limit. */
const BATCH = 5000;

const ADDRESS = sql`masked_email = NULL, email_hash = NULL`;
const CLIENT = sql`masked_ip = NULL, ip_hash = NULL, user_agent = NULL, details = details - 'deviceId'`;

/** Takes a person out of the audit log. What happened, when, and to which ids all stays. */
@Injectable()
export class AuditErasure {
  constructor(private readonly secrets: Secrets) {}

  /** An event's address is its subject's. Its client is its actor's, or without one its subject's. */
  async erase(tx: Transaction, userId: string, email: string | null): Promise<void> {
    const hashes = email ? this.secrets.macs('audit-search', email) : [];
    const isSubject = sql`(e.user_id = ${userId} OR (e.user_id IS NULL AND e.email_hash = ANY(${hashes})))`;
    await this.clear(tx, CLIENT, actedBy(userId));
    await this.clear(tx, CLIENT, sql`${isSubject} AND e.actor_id IS NULL`);
    await this.clear(tx, ADDRESS, isSubject);
  }

  private async clear(tx: Transaction, assignments: Sql, condition: Sql): Promise<void> {
    const { ids } = await tx.one<{ ids: string[] }>(
      sql`SELECT ARRAY(SELECT e.id FROM monban.audit_events e WHERE ${condition}) AS ids`,
    );
    for (let start = 0; start < ids.length; start += BATCH) {
      const batch = ids.slice(start, start + BATCH);
      await tx.run(sql`UPDATE monban.audit_events SET ${assignments} WHERE id = ANY(${batch})`);
    }
  }
}

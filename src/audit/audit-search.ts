import { Injectable } from '@nestjs/common';
import {
  allOf,
  Database,
  epochSeconds,
  equals,
  isoTime,
  type Page,
  pageOf,
  type PageRequest,
  type Sql,
  sql,
} from '../database/index.js';
import { Secrets } from '../keys/index.js';
import type { AuditEntry } from './audit-entry.js';
import { actedBy } from './audit.sql.js';

const EXACT_COLUMNS = {
  type: 'e.type',
  outcome: 'e.outcome',
  reason: 'e.reason',
  userId: 'e.user_id',
  tenantId: 'e.tenant_id',
  sessionId: 'e.session_id',
  authMethod: 'e.auth_method',
  requestId: 'e.request_id',
};
type ExactField = keyof typeof EXACT_COLUMNS;

/** `email` and `ip` are whole and normalised. `from` is included, and `to` is not. */
export type AuditFilter = Partial<
  Record<ExactField | 'actorId' | 'email' | 'ip' | 'from' | 'to', string>
>;

interface SignInCount {
  /** The interval's number, counted from 1970. */
  bucket: number;
  signIns: number;
  failures: number;
}

const COLUMNS = sql`
  e.id, ${isoTime('e.at')} AS at, e.type, e.outcome, e.reason, e.user_id AS "userId",
  e.actor_id AS "actorId", e.tenant_id AS "tenantId", e.session_id AS "sessionId",
  e.auth_method AS "authMethod", e.request_id AS "requestId", e.masked_email AS email,
  e.masked_ip AS ip, e.user_agent AS "userAgent", e.details`;

@Injectable()
export class AuditSearch {
  constructor(
    private readonly db: Database,
    private readonly secrets: Secrets,
  ) {}

  list(filter: AuditFilter, page: PageRequest): Promise<Page<AuditEntry>> {
    const [from, where] = [sql`monban.audit_events e`, this.matching(filter)];
    return pageOf(this.db, { columns: COLUMNS, from, where, newestBy: ['e.at', 'e.id'] }, page);
  }

  /** Intervals without a sign-in are left out. */
  countSignIns(filter: AuditFilter, intervalSeconds: number): Promise<SignInCount[]> {
    return this.db.rows(sql`
      SELECT floor(${epochSeconds('e.at')} / ${intervalSeconds}) AS bucket,
        count(*) FILTER (WHERE e.outcome = 'success')::integer AS "signIns",
        count(*) FILTER (WHERE e.outcome = 'failure')::integer AS failures
      FROM monban.audit_events e WHERE ${this.matching({ ...filter, type: 'login' })} GROUP BY 1`);
  }

  private matching(filter: AuditFilter): Sql {
    const { actorId, email, ip, from, to } = filter;
    return allOf(
      ...Object.entries(EXACT_COLUMNS).map(([field, column]) =>
        equals(column, filter[field as ExactField]),
      ),
      actorId && actedBy(actorId),
      email && sql`e.email_hash = ANY(${this.secrets.macs('audit-search', email)})`,
      ip && sql`e.ip_hash = ANY(${this.secrets.macs('audit-search', ip)})`,
      from && sql`e.at >= ${from}`,
      to && sql`e.at < ${to}`,
    );
  }
}

import { Injectable } from '@nestjs/common';
import { MonbanConfig } from '../config/index.js';
import { Database, type Queryable, type Sql, sql } from '../database/index.js';
import { MonbanError, type RequestSource } from '../http/index.js';
import { Secrets } from '../keys/index.js';
import { Log } from '../log/index.js';
import type { AuditEvent } from './audit-event.js';
import { MonbanEvents } from './monban-events.js';
import { maskEmail, maskIp } from './masking.js';

const COLUMNS = sql`type, outcome, reason, user_id, actor_id, tenant_id, session_id, auth_method,
  request_id, user_agent, masked_email, email_hash, masked_ip, ip_hash, details`;

const insertionOf = (entries: object[]) => sql`
  INSERT INTO monban.audit_events (${COLUMNS})
  SELECT type, outcome, reason, "userId", "actorId", "tenantId", "sessionId", "authMethod",
    "requestId", "userAgent", email, "emailHash", ip, "ipHash", coalesce(details, '{}')
  FROM ROWS FROM (json_to_recordset(${JSON.stringify(entries)}) AS (type text, outcome text,
    reason text, "userId" uuid, "actorId" uuid, "tenantId" uuid, "sessionId" uuid,
    "authMethod" text, "requestId" text, "userAgent" text, email text, "emailHash" text, ip text,
    "ipHash" text, details jsonb)) WITH ORDINALITY AS entry`;

/** The one way to record an event: a row in the audit log and, once that commits, a log line. */
@Injectable()
export class AuthAuditLogger {
  constructor(
    private readonly config: MonbanConfig,
    private readonly db: Database,
    private readonly secrets: Secrets,
    private readonly log: Log,
    private readonly events: MonbanEvents,
  ) {}

  /**
   * @param source the request behind the event; none for a command or a scheduled job.
   * @param db the transaction of the change, so that the two commit together.
   * @example
   * await audit.record({ type: 'note_exported', userId: context.getCurrentUserId() }, context.source);
   */
  async record(event: AuditEvent, source?: RequestSource, db: Queryable = this.db): Promise<void> {
    const entry = this.entryFor(event, source);
    await db.run(
      sql`
        INSERT INTO monban.audit_events (${COLUMNS})
        VALUES (${entry.type}, ${entry.outcome}, ${entry.reason}, ${entry.userId}, ${entry.actorId},
          ${entry.tenantId}, ${entry.sessionId}, ${entry.authMethod}, ${entry.requestId},
          ${entry.userAgent}, ${entry.email}, ${entry.emailHash}, ${entry.ip}, ${entry.ipHash},
          ${entry.details ?? {}})`,
      { prepareAs: 'record_event' },
    );
    db.afterCommit(() => this.announce(event, entry));
  }

  /**
   * @internal Makes a change for several requests and records their events, in one statement.
   * @param change yields the `index` in `all` of each request for which it happened.
   */
  async recordWith(
    change: Sql,
    all: { event: AuditEvent; source: RequestSource }[],
    prepareAs: string,
  ): Promise<boolean[]> {
    const entries = all.map(({ event, source }) => this.entryFor(event, source));
    const rows = await this.db.rows<{ index: number }>(
      sql`
        WITH changed AS (${change}),
          recorded AS (${insertionOf(entries)} WHERE ordinality - 1 IN (SELECT index FROM changed))
        SELECT index FROM changed`,
      { prepareAs },
    );
    const happened = all.map((_, index) => rows.some((row) => row.index === index));
    for (const [index, { event }] of all.entries()) {
      if (happened[index]) this.announce(event, entries[index]);
    }
    return happened;
  }

  /** For a command's thousands of events. They reach neither the log nor listeners, so record a summary too. */
  async recordAll(db: Queryable, events: AuditEvent[]): Promise<void> {
    await db.run(insertionOf(events.map((event) => this.entryFor(event))));
  }

  /** Runs `work`. If it refuses the caller, records `event` as a failure with the precise reason. */
  async recordingRefusal<T>(
    event: AuditEvent,
    source: RequestSource,
    work: () => Promise<T>,
  ): Promise<T> {
    try {
      return await work();
    } catch (error) {
      if (MonbanError.isRefusal(error)) {
        await this.record({ ...event, outcome: 'failure', reason: error.reason }, source);
      }
      throw error;
    }
  }

  private announce(event: AuditEvent, entry?: Record<string, unknown>): void {
    this.log[event.outcome === 'failure' ? 'warn' : 'info']('Audit', entry);
    this.events.publish(event);
  }

  private entryFor({ email, outcome = 'success', ...event }: AuditEvent, source?: RequestSource) {
    const ip = source?.ip;
    // Not a spread, which V8 runs several times slower when properties follow it.
    return Object.assign(event, {
      outcome,
      authMethod: this.config.auth.method,
      requestId: source?.requestId,
      userAgent: source?.userAgent,
      email: email ? maskEmail(email) : undefined,
      emailHash: email ? this.secrets.mac('audit-search', email) : undefined,
      ip: ip && maskIp(ip),
      ipHash: ip && this.secrets.mac('audit-search', ip),
    });
  }
}

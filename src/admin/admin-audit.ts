import { Injectable } from '@nestjs/common';
import { type AuditEvent, type AuditEventType, AuthAuditLogger } from '../audit/index.js';
import { ExecutionContext } from '../context/index.js';
import type { Queryable } from '../database/index.js';

/** Records what the calling admin did, with them as its actor. */
@Injectable()
export class AdminAudit {
  constructor(
    private readonly context: ExecutionContext,
    private readonly audit: AuthAuditLogger,
  ) {}

  record(db: Queryable, type: AuditEventType, event: Omit<AuditEvent, 'type'>): Promise<void> {
    const { principal, source } = this.context;
    const details = { ...event.details, actorSessionId: principal.session.id };
    return this.audit.record(
      { ...event, type, actorId: principal.user.userId, details },
      source,
      db,
    );
  }
}

import { Injectable } from '@nestjs/common';
import { AuthAuditLogger } from '../audit/index.js';
import type { Principal } from '../context/index.js';
import { Database } from '../database/index.js';
import type { RequestSource } from '../http/index.js';
import { UsersService } from '../users/index.js';
import type { Revoked } from './device-session.dto.js';
import { type SessionSelection, SessionsService } from './sessions.service.js';

/** Ends sessions at someone's request, and records who ended which. */
@Injectable()
export class SignOutService {
  constructor(
    private readonly db: Database,
    private readonly sessions: SessionsService,
    private readonly users: UsersService,
    private readonly audit: AuthAuditLogger,
  ) {}

  /** Ends one of the actor's own sessions. Resolves to whether there was such a session. */
  endOwn(actor: Principal, sessionId: string, source?: RequestSource): Promise<boolean> {
    const { userId, email } = actor.user;
    return this.db.transaction(async (tx) => {
      const isLeaving = sessionId === actor.session.id;
      const ended = await this.sessions.end(tx, { userId, sessionId }, 'logout', { isLeaving });
      if (ended.length === 0) return false;
      const event = { userId, actorId: userId, email, tenantId: actor.tenant?.tenantId, sessionId };
      const details = { actorSessionId: actor.session.id };
      await this.audit.record({ ...event, type: 'logout', details }, source, tx);
      return true;
    });
  }

  /** The caller has checked that the actor may end these sessions. */
  endAll(actor: Principal, which: SessionSelection, source?: RequestSource): Promise<Revoked> {
    const actorId = actor.user.userId;
    const isOwn = which.userId === actorId;
    const reason = isOwn ? 'logout_all' : 'admin_logout';
    const tenantId = which.tenantId ?? (isOwn ? actor.tenant?.tenantId : null);
    return this.db.transaction(async (tx) => {
      await this.users.lock(tx, which.userId);
      if (which.tenantId) await this.sessions.bar(tx, which.userId, which.tenantId);
      const sessionIds = await this.sessions.end(tx, which, reason);
      const details = { sessionIds, actorSessionId: actor.session.id };
      const event = { userId: which.userId, actorId, tenantId, reason, details };
      await this.audit.record({ ...event, type: 'logout_all' }, source, tx);
      return { revoked: sessionIds.length };
    });
  }
}

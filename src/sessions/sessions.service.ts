import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { maskIp } from '../audit/index.js';
import { MonbanConfig } from '../config/index.js';
import {
  Database,
  Housekeeping,
  isoTime,
  type Queryable,
  secondsFromNow,
  type Sql,
  sql,
  type Transaction,
} from '../database/index.js';
import type { RequestSource } from '../http/index.js';
import { usableTenantOf } from '../tenants/index.js';
import { cutOff } from './cutoff.sql.js';
import type { DeviceSession } from './device-session.dto.js';
import type { EndReason } from './session.entity.js';
import { IS_LIVE, lockedSessions, markSeen, withPredecessors } from './session.sql.js';

/** For a week, a device that comes back is still told why its session ended. */
const KEPT_AFTER_END = 7 * 86_400;

/** Keeps the row small, for a script that signs in again and again with one cookie jar. */
const MOST_PREDECESSORS = 32;

interface NewSession {
  userId: string;
  tenantId: string | null;
  scope: string;
  amr: string[];
  deviceId?: string | null;
  /** The session that the browser has held until now. */
  replaces?: string;
  /** The session whose age and end it keeps, since no first proof has been given again. */
  continues?: string | null;
}

/** A user's sessions, narrowed by each field that is given. */
export interface SessionSelection {
  userId: string;
  /** With its predecessors. */
  sessionId?: string;
  tenantId?: string;
  except?: string;
}

export interface SessionsEnding {
  which: SessionSelection;
  reason: EndReason;
  /** The session's own browser is leaving, as opposed to being thrown out. */
  isLeaving: boolean;
  /** Those of the selection that were still live. */
  sessionIds: string[];
}

type EndListener = (tx: Transaction, ending: SessionsEnding) => Promise<void>;

@Injectable()
export class SessionsService {
  private readonly endListeners: EndListener[] = [];

  constructor(
    private readonly config: MonbanConfig,
    private readonly db: Database,
    housekeeping: Housekeeping,
  ) {
    housekeeping.purge(
      'sessions',
      sql`coalesce(ended_at, idle_expires_at) < ${secondsFromNow(-KEPT_AFTER_END)}`,
    );
  }

  /** Resolves to the new session's id. */
  async open(tx: Transaction, session: NewSession, source?: RequestSource): Promise<string> {
    const { idleTtl, maxTtl } = this.config.auth.session;
    const id = randomUUID();
    const kept = (column: Sql) =>
      sql`(SELECT ${column} FROM monban.sessions WHERE id = ${session.continues})`;
    const within = (seconds: number) =>
      sql`least(${secondsFromNow(seconds)}, ${kept(sql`expires_at`)})`;
    await tx.run(sql`
      INSERT INTO monban.sessions (id, user_id, tenant_id, scope, amr, device_id, user_agent,
        masked_ip, created_at, idle_expires_at, expires_at, predecessors)
      VALUES (${id}, ${session.userId}, ${session.tenantId}, ${session.scope}, ${session.amr},
        ${session.deviceId}, ${source?.userAgent}, ${source && maskIp(source.ip)},
        coalesce(${kept(sql`created_at`)}, now()),
        ${within(Math.min(idleTtl, maxTtl))}, ${within(maxTtl)},
        ARRAY(SELECT s.id FROM monban.sessions s
          WHERE s.id = ANY(${withPredecessors(session.replaces)}) AND s.user_id = ${session.userId}
            AND ${IS_LIVE} ORDER BY s.created_at DESC LIMIT ${MOST_PREDECESSORS}))`);
    return id;
  }

  setCookieHash(tx: Transaction, sessionId: string, hash: string): Promise<void> {
    return this.change(tx, sessionId, sql`cookie_hash = ${hash}`);
  }

  renew(tx: Transaction, sessionId: string, scope: string): Promise<void> {
    const { idleTtl } = this.config.auth.session;
    return this.change(tx, sessionId, sql`scope = ${scope}, ${markSeen(idleTtl)}`);
  }

  setTenant(tx: Transaction, sessionId: string, tenantId: string): Promise<void> {
    return this.change(tx, sessionId, sql`tenant_id = ${tenantId}`);
  }

  setAmr(tx: Transaction, sessionId: string, amr: string[]): Promise<void> {
    return this.change(tx, sessionId, sql`amr = ${amr}`);
  }

  /** Notes a token that may outlast its session, whose end then goes into the feed of revocations. */
  async noteOutlived(sessionId: string, exp: number): Promise<void> {
    await this.db.run(sql`
      UPDATE monban.sessions SET outlived_until = greatest(outlived_until, to_timestamp(${exp}))
      WHERE id = ${sessionId}`);
  }

  /** Moves a session out of a tenant that its user has left or that is suspended. */
  settleTenant(sessionId: string): Promise<void> {
    const usable = usableTenantOf(sql`s.user_id`, sql`s.tenant_id`);
    return this.change(this.db, sessionId, sql`tenant_id = ${usable}`);
  }

  /** Resolves to the ids of the sessions ended. Ending more than one also cuts off outside tokens. */
  async end(
    tx: Transaction,
    which: SessionSelection,
    reason: EndReason,
    { isLeaving = false } = {},
  ): Promise<string[]> {
    const { userId, sessionId = null, tenantId = null, except = null } = which;
    const selected = sql`s.user_id = ${userId}
      AND (${sessionId}::uuid IS NULL OR s.id = ANY(${withPredecessors(sessionId)}))
      AND (${tenantId}::uuid IS NULL OR s.tenant_id = ${tenantId})
      AND s.id IS DISTINCT FROM ${except}`;
    const ended = await tx.rows<{ id: string }>(sql`
      UPDATE monban.sessions SET ended_at = now(), end_reason = ${reason}
      WHERE id IN ${lockedSessions(selected)} RETURNING id`);
    if (!sessionId) await tx.run(cutOff(userId, tenantId, reason));
    const sessionIds = ended.map(({ id }) => id);
    const ending = { which, reason, isLeaving, sessionIds };
    for (const listener of this.endListeners) await listener(tx, ending);
    return sessionIds;
  }

  /** For what hangs on sessions from a module above this one. It commits with the ending. */
  onEnd(listener: EndListener): void {
    this.endListeners.push(listener);
  }

  /** The ids of a session and of its predecessors. */
  async lineOf(sessionId: string): Promise<string[]> {
    const line = sql`SELECT ${withPredecessors(sessionId)} AS ids`;
    return (await this.db.one<{ ids: string[] | null }>(line)).ids ?? [];
  }

  /** Voids the access tokens for a tenant that the user's sessions still hold from before a switch. */
  async bar(tx: Transaction, userId: string, tenantId: string): Promise<void> {
    await tx.run(sql`
      UPDATE monban.sessions SET barred_tenants = array_remove(barred_tenants, ${tenantId}) || ${tenantId}::uuid
      WHERE id IN ${lockedSessions(sql`s.user_id = ${userId}`)}`);
  }

  /** The current session first, then the most recently used. */
  listOf(userId: string, currentId: string): Promise<DeviceSession[]> {
    return this.db.rows(sql`
      SELECT s.id, s.id = ${currentId} AS current, s.tenant_id AS "tenantId", s.amr,
        s.device_id AS "deviceId", s.user_agent AS "userAgent", s.masked_ip AS ip,
        ${isoTime('s.created_at')} AS "createdAt", ${isoTime('s.last_seen_at')} AS "lastSeenAt",
        ${isoTime('s.idle_expires_at')} AS "idleExpiresAt", ${isoTime('s.expires_at')} AS "expiresAt"
      FROM monban.sessions s WHERE s.user_id = ${userId} AND ${IS_LIVE}
      ORDER BY current DESC, s.last_seen_at DESC`);
  }

  private async change(db: Queryable, sessionId: string, assignments: Sql): Promise<void> {
    await db.run(
      sql`UPDATE monban.sessions s SET ${assignments} WHERE s.id = ${sessionId} AND ${IS_LIVE}`,
    );
  }
}

import { Injectable } from '@nestjs/common';
import type { Principal, Role, TenantRole } from '../context/index.js';
import {
  Batcher,
  Database,
  epochSeconds,
  isoTime,
  type Queryable,
  sql,
} from '../database/index.js';
import { KEYS_STAMP } from '../keys/index.js';
import { effectiveLicensesOf, Plans, type StoredTenant, TENANT_JSON } from '../tenants/index.js';
import { USER_JSON, USERS } from '../users/index.js';
import type { EndReason } from './session.entity.js';

/** A session and all that hangs on it, at one moment. */
export interface SessionState {
  principal: Principal;
  /** `null` while the session stands. */
  endReason: EndReason | null;
  cookieHash: string | null;
  deliveredCounter: number;
  reissuedCounter: number;
  /** The database's clock, in epoch seconds. */
  now: number;
  idleFor: number;
  keysStamp: string;
}

interface Question {
  sessionId: string;
  /** The tenant to act in, `null` for none. The session's own if left out. */
  tenantId?: string | null;
}

type Found = Omit<SessionState, 'principal' | 'keysStamp'> &
  Pick<Principal, 'user' | 'licenses' | 'session' | 'scope'> & {
    tenant: StoredTenant | null;
    role: TenantRole | null;
    isSystemAdmin: boolean;
  };

const NO_TENANT = '00000000-0000-0000-0000-000000000000';

const FOUND = sql`
  SELECT json_build_object(
    'user', ${USER_JSON},
    'isSystemAdmin', u.is_system_admin,
    'tenant', CASE WHEN t.id IS NOT NULL THEN ${TENANT_JSON} END,
    'role', m.role,
    'licenses', ${effectiveLicensesOf(sql`u.id`, sql`t.id`)},
    'session', json_build_object(
      'id', s.id, 'amr', s.amr, 'createdAt', ${isoTime('s.created_at')},
      'idleExpiresAt', ${isoTime('s.idle_expires_at')}, 'expiresAt', ${isoTime('s.expires_at')}),
    'scope', s.scope,
    'endReason', CASE
      WHEN s.ended_at IS NOT NULL THEN s.end_reason
      WHEN NOT u.is_active THEN 'deactivated'
      WHEN s.idle_expires_at <= now() THEN 'expired' END,
    'cookieHash', s.cookie_hash,
    'deliveredCounter', s.delivered_counter,
    'reissuedCounter', s.reissued_counter,
    'now', ${epochSeconds('now()')},
    'idleFor', ${epochSeconds('now() - s.last_seen_at')})
  FROM monban.sessions s
  JOIN ${USERS} ON u.id = s.user_id
  LEFT JOIN monban.memberships m
    ON m.user_id = u.id AND m.tenant_id = coalesce(asked.tenant_id, s.tenant_id)
  LEFT JOIN monban.tenants t ON t.id = m.tenant_id
  WHERE s.id = asked.session_id`;

/**
 * The one query behind every request: session, user, membership, tenant and licences. Nothing is
 * cached, which is why a revocation holds at the very next request on any instance.
 */
@Injectable()
export class SessionLookup {
  private readonly shared = new Batcher((questions: Question[]) => this.ask(this.db, questions));

  constructor(
    private readonly db: Database,
    private readonly plans: Plans,
  ) {}

  find(question: Question): Promise<SessionState | undefined> {
    return this.shared.call(question);
  }

  /** Sees the transaction's own writes. */
  async findIn(db: Queryable, question: Question): Promise<SessionState | undefined> {
    return (await this.ask(db, [question]))[0];
  }

  private async ask(db: Queryable, questions: Question[]): Promise<(SessionState | undefined)[]> {
    const sessionIds = questions.map(({ sessionId }) => sessionId);
    const tenantIds = questions.map(({ tenantId }) => (tenantId === null ? NO_TENANT : tenantId));
    // The sub-selects hide the arrays' length, for which PostgreSQL would plan anew every time.
    const rows = await db.rows<{ found: Found | null; keysStamp: string }>(
      sql`
        SELECT (${FOUND}) AS found, ${KEYS_STAMP} AS "keysStamp"
        FROM unnest((SELECT ${sessionIds}::uuid[]), (SELECT ${tenantIds}::uuid[]))
          WITH ORDINALITY AS asked(session_id, tenant_id, position)
        ORDER BY position`,
      { prepareAs: 'find_sessions' },
    );
    return rows.map(({ found, keysStamp }) => (found ? this.stateOf(found, keysStamp) : undefined));
  }

  private stateOf(found: Found, keysStamp: string): SessionState {
    const { user, isSystemAdmin, tenant, role, licenses, session, scope, ...rest } = found;
    const roles: Role[] = isSystemAdmin ? ['ROLE_SYSTEM_ADMIN'] : [];
    if (role) roles.push(role);
    const principal = {
      user,
      tenant: tenant && this.plans.apply(tenant),
      roles,
      licenses,
      session,
      scope,
    };
    return { principal, keysStamp, ...rest };
  }
}

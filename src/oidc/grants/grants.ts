import { Injectable } from '@nestjs/common';
import { MonbanConfig } from '../../config/index.js';
import { MFA, type Principal } from '../../context/index.js';
import {
  Database,
  epochSeconds,
  Housekeeping,
  isoTime,
  jsonOf,
  secondsFromNow,
  type Sql,
  sql,
  type Transaction,
} from '../../database/index.js';
import {
  IS_LIVE,
  principalOf,
  type Rotation,
  STANDING_COLUMNS,
  type StandingRow,
} from '../../sessions/index.js';
import { Plans, usableTenantOf } from '../../tenants/index.js';
import { USERS } from '../../users/index.js';
import type { GrantEntity } from './grant.entity.js';

export type GrantTerms = Pick<GrantEntity, 'userId' | 'clientId' | 'audience' | 'scopes'>;
export type GrantName = Pick<GrantEntity, 'id' | 'userId' | 'clientId' | 'sessionId' | 'tenantId'>;

export interface Grant extends GrantTerms, GrantName {
  amr: string[];
  signedInAt: string;
  refreshSalt: string | null;
  refreshJkt: string | null;
  refreshCounter: number;
  deliveredCounter: number;
  reissuedCounter: number;
  rotations: Rotation[];
  isSessionLive: boolean;
  /** When the session runs out unless it is used, in epoch seconds. `null` once it has ended. */
  sessionEndsAt: number | null;
  /** Like `now`, in epoch seconds by the database's clock. */
  expiresAt: number;
  now: number;
}

/** A grant and all that hangs on it, at one moment. */
export interface GrantStanding {
  grant: Grant;
  principal: Principal;
  attributes: Record<string, unknown>;
}

const NAME_COLUMNS = sql`g.id, g.user_id AS "userId", g.client_id AS "clientId",
  g.session_id AS "sessionId", g.tenant_id AS "tenantId"`;

const GRANT = jsonOf(sql`${NAME_COLUMNS}, g.audience, g.scopes, g.amr,
  ${isoTime('g.signed_in_at')} AS "signedInAt", g.refresh_salt AS "refreshSalt",
  g.refresh_jkt AS "refreshJkt", g.refresh_counter AS "refreshCounter",
  g.delivered_counter AS "deliveredCounter", g.reissued_counter AS "reissuedCounter", g.rotations,
  EXISTS (SELECT FROM monban.sessions s WHERE s.id = g.session_id AND ${IS_LIVE}) AS "isSessionLive",
  (SELECT ${epochSeconds('s.idle_expires_at')} FROM monban.sessions s
    WHERE s.id = g.session_id AND ${IS_LIVE}) AS "sessionEndsAt",
  ${epochSeconds('g.expires_at')} AS "expiresAt", ${epochSeconds('now()')} AS now`);

@Injectable()
export class Grants {
  constructor(
    private readonly db: Database,
    private readonly plans: Plans,
    config: MonbanConfig,
    housekeeping: Housekeeping,
  ) {
    const lastTokenGone = secondsFromNow(-config.auth.jwt.maxAge);
    housekeeping.purge('oidc_grants', sql`expires_at < ${lastTokenGone}`);
  }

  async open(
    tx: Transaction,
    { id, userId, clientId, audience, scopes }: GrantTerms & { id: string },
    { session, tenant }: Principal,
    seconds: number,
  ): Promise<void> {
    await tx.run(sql`
      INSERT INTO monban.oidc_grants (id, user_id, client_id, session_id, tenant_id, audience,
        scopes, amr, signed_in_at, expires_at)
      VALUES (${id}, ${userId}, ${clientId}, ${session.id},
        ${usableTenantOf(userId, sql`${tenant?.tenantId}::uuid`, session.amr.includes(MFA))},
        ${audience}, ${scopes}, ${session.amr}, ${session.createdAt}, ${secondsFromNow(seconds)})`);
  }

  /** In the preferred tenant, by default the grant's own, or else in another of the user's. */
  async standingOf(id: string, preferred?: string | null): Promise<GrantStanding | undefined> {
    const tenantId = usableTenantOf(
      sql`u.id`,
      sql`coalesce(${preferred}, g.tenant_id)`,
      sql`${MFA} = ANY(g.amr)`,
    );
    const row = await this.db.first<StandingRow & Omit<GrantStanding, 'principal'>>(
      sql`
        SELECT ${STANDING_COLUMNS}, u.attributes, ${GRANT} AS "grant"
        FROM monban.oidc_grants g
        JOIN ${USERS} ON u.id = g.user_id AND u.is_active
        LEFT JOIN monban.memberships m ON m.user_id = u.id AND m.tenant_id = ${tenantId}
        LEFT JOIN monban.tenants t ON t.id = m.tenant_id
        WHERE g.id = ${id}`,
      { prepareAs: 'find_oidc_grant' },
    );
    if (!row) return undefined;

    const { grant, attributes } = row;
    const expiresAt = new Date(grant.expiresAt * 1000).toISOString();
    const session = {
      // Once its user has signed out, a grant with a refresh token is a session of its own.
      id: grant.isSessionLive ? grant.sessionId : grant.id,
      amr: grant.amr,
      createdAt: grant.signedInAt,
      idleExpiresAt: expiresAt,
      expiresAt,
    };
    const principal = principalOf(row, this.plans, session, grant.scopes.join(' '));
    return { grant, attributes, principal };
  }

  /** Ends the grants `g` that meet the condition, and resolves to them. */
  end(tx: Transaction, condition: Sql): Promise<GrantName[]> {
    return tx.rows(
      sql`DELETE FROM monban.oidc_grants g WHERE ${condition} RETURNING ${NAME_COLUMNS}`,
    );
  }
}

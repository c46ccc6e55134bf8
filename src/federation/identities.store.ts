import { Injectable } from '@nestjs/common';
import {
  Database,
  Housekeeping,
  isoTime,
  type Queryable,
  secondsFromNow,
  sql,
  type Transaction,
  violatedConstraint,
} from '../database/index.js';
import { MonbanError } from '../http/index.js';
import { digestOf } from '../keys/index.js';
import { hasFactor } from '../mfa/index.js';
import {
  cutoffReason,
  type EndReason,
  STANDING_COLUMNS,
  type StandingRow,
} from '../sessions/index.js';
import { USERS } from '../users/index.js';
import { chosenTenantOf } from './claim-mapping.js';
import type { Assertion } from './providers.js';

export interface IdentityRow extends StandingRow {
  identityId: string;
  joinedTenantId: string | null;
  /** The tenant that this token is for: the one that its claim chooses, or else the one joined. */
  wantedTenantId: string | null;
  claimsAt: number;
  hasFactor: boolean;
  /** Why this token no longer counts, if it does not. */
  endReason: EndReason | null;
}

/** Covers any difference between this machine's clock and another instance's. */
const SPENT_MARGIN = 3600;
const LONGEST_KEPT = 10 * 365 * 86_400;

/** The signature is left out, since an ECDSA one can be turned into a second that is valid too. */
const hashOf = (idToken: string) => digestOf(idToken.slice(0, idToken.lastIndexOf('.')));

const alreadyUsed = () => new MonbanError('token_invalid', { reason: 'already_used' });

@Injectable()
export class IdentitiesStore {
  constructor(
    private readonly db: Database,
    housekeeping: Housekeeping,
  ) {
    housekeeping.purge('spent_id_tokens', sql`expires_at <= now()`);
  }

  /** The token's user, in the tenant that its claim chooses or else the one that they joined. */
  find(assertion: Assertion, db: Queryable = this.db): Promise<IdentityRow | undefined> {
    const { provider, subject, payload } = assertion;
    return db.first(
      sql`
        SELECT ${STANDING_COLUMNS}, i.id AS "identityId", i.tenant_id AS "joinedTenantId",
          wanted.id AS "wantedTenantId", i.claims_at AS "claimsAt", ${hasFactor(sql`u.id`)} AS "hasFactor",
          CASE WHEN u.is_active THEN ${cutoffReason(payload.iat)} ELSE 'deactivated' END AS "endReason"
        FROM monban.identities i JOIN ${USERS} ON u.id = i.user_id
        CROSS JOIN LATERAL coalesce(
          (SELECT id FROM monban.tenants WHERE slug = ${chosenTenantOf(assertion)}), i.tenant_id
        ) AS wanted(id)
        LEFT JOIN monban.memberships m ON m.user_id = u.id AND m.tenant_id = wanted.id
        LEFT JOIN monban.tenants t ON t.id = m.tenant_id
        WHERE i.provider = ${provider.name} AND i.subject = ${subject} AND i.is_linked`,
      { prepareAs: 'find_identity' },
    );
  }

  /** Refuses an outside account that is someone's already, and a user's second one at a provider. */
  async add(tx: Transaction, { provider, subject }: Assertion, userId: string): Promise<void> {
    const statement = sql`
      INSERT INTO monban.identities AS i (provider, subject, user_id)
      VALUES (${provider.name}, ${subject}, ${userId})
      ON CONFLICT (provider, subject) DO UPDATE
      SET user_id = excluded.user_id, is_linked = true, claims_at = 0, created_at = now()
      WHERE NOT i.is_linked`;
    const added = await tx.run(statement).catch((error: unknown) => {
      if (violatedConstraint(error) === 'identities_user_key') return 0;
      throw error;
    });
    if (added === 0) throw new MonbanError('identity_taken');
  }

  async markApplied(
    tx: Transaction,
    identityId: string,
    issuedAt: number,
    tenantId: string | null,
  ): Promise<void> {
    await tx.run(sql`
      UPDATE monban.identities SET claims_at = greatest(claims_at, ${issuedAt}), tenant_id = ${tenantId}
      WHERE id = ${identityId}`);
  }

  of(userId: string, db: Queryable = this.db): Promise<{ provider: string; linkedAt: string }[]> {
    return db.rows(sql`
      SELECT provider, ${isoTime('created_at')} AS "linkedAt" FROM monban.identities
      WHERE user_id = ${userId} AND is_linked ORDER BY created_at`);
  }

  async remove(tx: Transaction, userId: string, provider: string): Promise<void> {
    await tx.run(
      sql`UPDATE monban.identities SET is_linked = false WHERE user_id = ${userId} AND provider = ${provider}`,
    );
  }

  /** For refusing a replay before it has any effect. Only {@link spend} decides a race. */
  async assertUnspent(idToken: string): Promise<void> {
    if (await this.db.run(sql`SELECT FROM monban.spent_id_tokens WHERE hash = ${hashOf(idToken)}`))
      throw alreadyUsed();
  }

  /** One insert decides who is first. */
  async spend(db: Queryable, idToken: string, { payload, provider }: Assertion): Promise<void> {
    const life = payload.exp - Date.now() / 1000 + provider.settings.clockTolerance + SPENT_MARGIN;
    const isFirst = await db.run(sql`
      INSERT INTO monban.spent_id_tokens (hash, expires_at)
      VALUES (${hashOf(idToken)}, ${secondsFromNow(Math.min(life, LONGEST_KEPT))}) ON CONFLICT DO NOTHING`);
    if (!isFirst) throw alreadyUsed();
  }
}

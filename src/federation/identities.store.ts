import { Injectable } from '@nestjs/common';
import {
  Database,
  Housekeeping,
  isoTime,
  type Queryable,
  secondsFromNow,
  sql,
  type Transaction,
} from '../database/index.js';
import { MonbanError } from '../http/index.js';
import { digestOf } from '../keys/index.js';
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
  claimsAt: number;
  /** Why this token no longer counts, if it does not. */
  endReason: EndReason | null;
}

/** Covers any difference between this machine's clock and another instance's. */
const SPENT_MARGIN = 3600;
const LONGEST_KEPT = 10 * 365 * 86_400;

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
          i.claims_at AS "claimsAt",
          CASE WHEN u.is_active THEN ${cutoffReason(payload.iat)} ELSE 'deactivated' END AS "endReason"
        FROM monban.identities i JOIN ${USERS} ON u.id = i.user_id
        LEFT JOIN monban.memberships m ON m.user_id = u.id AND m.tenant_id =
          coalesce((SELECT id FROM monban.tenants WHERE slug = ${chosenTenantOf(assertion)}), i.tenant_id)
        LEFT JOIN monban.tenants t ON t.id = m.tenant_id
        WHERE i.provider = ${provider.name} AND i.subject = ${subject}`,
      { prepareAs: 'find_identity' },
    );
  }

  /** Refuses an outside account that is someone's already, and a user's second one at a provider. */
  async add(tx: Transaction, { provider, subject }: Assertion, userId: string): Promise<void> {
    const added = await tx.run(sql`
      INSERT INTO monban.identities (provider, subject, user_id)
      VALUES (${provider.name}, ${subject}, ${userId}) ON CONFLICT DO NOTHING`);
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
      WHERE user_id = ${userId} ORDER BY created_at`);
  }

  async remove(tx: Transaction, userId: string, provider: string): Promise<void> {
    await tx.run(
      sql`DELETE FROM monban.identities WHERE user_id = ${userId} AND provider = ${provider}`,
    );
  }

  /** One insert decides who is first. The signature is left out, since one can be spelt in several ways. */
  async spend(db: Queryable, idToken: string, { payload, provider }: Assertion): Promise<void> {
    const hash = digestOf(idToken.slice(0, idToken.lastIndexOf('.')));
    const life = payload.exp - Date.now() / 1000 + provider.settings.clockTolerance + SPENT_MARGIN;
    const isFirst = await db.run(sql`
      INSERT INTO monban.spent_id_tokens (hash, expires_at)
      VALUES (${hash}, ${secondsFromNow(Math.min(life, LONGEST_KEPT))}) ON CONFLICT DO NOTHING`);
    if (!isFirst) throw new MonbanError('token_invalid', { reason: 'already_used' });
  }
}

import { Injectable } from '@nestjs/common';
import { Database, isoTime, type Queryable, sql, type Transaction } from '../../database/index.js';
import type { ConnectedApp } from './connected-app.dto.js';
import type { GrantTerms } from './grants.js';

@Injectable()
export class Consents {
  constructor(private readonly db: Database) {}

  /** Consent for one API says nothing about another. A request for no API is covered by any. */
  async cover(terms: GrantTerms, db: Queryable = this.db): Promise<boolean> {
    const { userId, clientId, audience, scopes } = terms;
    const found = await db.run(sql`
      SELECT FROM monban.oidc_consents
      WHERE user_id = ${userId} AND client_id = ${clientId} AND scopes @> ${scopes}
        AND audience = coalesce(${audience}, audience)`);
    return found > 0;
  }

  /** Adds to what the client had. */
  async give(tx: Transaction, { userId, clientId, audience, scopes }: GrantTerms): Promise<void> {
    await tx.run(sql`
      INSERT INTO monban.oidc_consents AS given (user_id, client_id, audience, scopes)
      VALUES (${userId}, ${clientId}, ${audience ?? ''}, ${scopes})
      ON CONFLICT (user_id, client_id, audience) DO UPDATE
      SET scopes = ARRAY(SELECT DISTINCT unnest(given.scopes || excluded.scopes))`);
  }

  /** Only for display, so it gives way to any other writer. */
  async markUsed(tx: Transaction, { userId, clientId }: GrantTerms): Promise<void> {
    await tx.run(sql`
      UPDATE monban.oidc_consents SET used_at = now()
      WHERE (user_id, client_id, audience) IN (
        SELECT user_id, client_id, audience FROM monban.oidc_consents
        WHERE user_id = ${userId} AND client_id = ${clientId} FOR NO KEY UPDATE SKIP LOCKED)`);
  }

  /** Resolves to whether there was any. */
  async withdraw(tx: Transaction, userId: string, clientId: string): Promise<boolean> {
    const removed = await tx.run(sql`
      DELETE FROM monban.oidc_consents WHERE user_id = ${userId} AND client_id = ${clientId}`);
    return removed > 0;
  }

  /** A client that still holds a grant stays on the list, so that the user can end it. */
  async withdrawUnused(tx: Transaction, userId: string): Promise<void> {
    await tx.run(sql`
      DELETE FROM monban.oidc_consents WHERE user_id = ${userId}
        AND client_id NOT IN (SELECT client_id FROM monban.oidc_grants WHERE user_id = ${userId})`);
  }

  /** The most recently used first. */
  listOf(userId: string): Promise<ConnectedApp[]> {
    return this.db.rows(sql`
      SELECT client_id AS "clientId",
        coalesce(c.metadata->>'client_name', client_id) AS "clientName",
        c.metadata->>'client_uri' AS "clientUri",
        coalesce(c.metadata->'first_party' = 'true', false) AS "firstParty",
        array_agg(DISTINCT scope) AS scopes,
        array_remove(array_agg(DISTINCT given.audience), '') AS audiences,
        ${isoTime('min(given.granted_at)')} AS "grantedAt",
        ${isoTime('max(given.used_at)')} AS "lastUsedAt"
      FROM monban.oidc_consents given JOIN monban.oidc_clients c USING (client_id),
        unnest(given.scopes) AS scope
      WHERE given.user_id = ${userId}
      GROUP BY client_id, c.metadata ORDER BY "lastUsedAt" DESC`);
  }
}

import { Injectable } from '@nestjs/common';
import type { MfaChallenge } from '../../auth/index.js';
import { Database, isoTime, type Queryable, type Sql, sql } from '../../database/index.js';
import { MonbanError } from '../../http/index.js';
import type { FactorOverview } from './factors.dto.js';

export type Demand = Omit<MfaChallenge, 'mfaToken'>;

const hasTotp = (userId: Sql | string) =>
  sql`EXISTS (SELECT FROM monban.totp_secrets WHERE user_id = ${userId} AND is_confirmed)`;

const hasPasskey = (userId: Sql | string) =>
  sql`EXISTS (SELECT FROM monban.passkeys WHERE user_id = ${userId})`;

/** Recovery codes only stand in for a factor, and go with the last one. */
export const hasFactor = (userId: Sql | string): Sql =>
  sql`(${hasTotp(userId)} OR ${hasPasskey(userId)})`;

/** Reads across the kinds of factor. */
@Injectable()
export class Factors {
  constructor(private readonly db: Database) {}

  /** Answers 404 if there is no such user. */
  async of(userId: string): Promise<FactorOverview> {
    const overview = await this.db.first<FactorOverview>(sql`
      SELECT
        (SELECT json_build_object('createdAt', ${isoTime('t.created_at')})
          FROM monban.totp_secrets t WHERE user_id = u.id AND is_confirmed) AS totp,
        ARRAY(SELECT json_build_object('id', p.id, 'name', p.name,
            'createdAt', ${isoTime('p.created_at')}, 'lastUsedAt', ${isoTime('p.last_used_at')})
          FROM monban.passkeys p WHERE user_id = u.id ORDER BY p.created_at) AS passkeys,
        (SELECT count(*)::integer FROM monban.recovery_codes WHERE user_id = u.id) AS "recoveryCodesLeft"
      FROM monban.users u WHERE u.id = ${userId}`);
    if (!overview) throw new MonbanError('not_found');
    return overview;
  }

  async any(db: Queryable, userId: string): Promise<boolean> {
    return (await db.run(sql`SELECT WHERE ${hasFactor(userId)}`)) > 0;
  }

  /** What the user can show, or else whether the tenant makes them enrol. */
  demandOn(db: Queryable, userId: string, tenantId: string | null): Promise<Demand> {
    return db.one(
      sql`
        SELECT array_remove(ARRAY[
            CASE WHEN ${hasTotp(userId)} THEN 'totp' END,
            (SELECT 'recovery_code' FROM monban.recovery_codes WHERE user_id = ${userId} LIMIT 1),
            CASE WHEN ${hasPasskey(userId)} THEN 'passkey' END], NULL) AS methods,
          EXISTS (SELECT FROM monban.tenants WHERE id = ${tenantId} AND require_mfa)
            AND NOT ${hasFactor(userId)} AS enrol`,
      { prepareAs: 'find_mfa_demand' },
    );
  }
}

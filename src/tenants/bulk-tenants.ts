import { Injectable } from '@nestjs/common';
import type { Tier } from '../config/index.js';
import type { TenantLimits, TenantRole } from '../context/index.js';
import { type Queryable, type Sql, sql, type Transaction } from '../database/index.js';
import { isUuid, MonbanError } from '../http/index.js';
import { Plans, type StoredTenant } from './plans.js';
import { IS_PENDING } from './seats/invitations.js';
import { Vacancies } from './seats/vacancies.js';
import { TENANT_COLUMNS } from './tenant.sql.js';
import { explainConflict } from './tenants.service.js';

export interface NamedTenant {
  tenantId: string;
  slug: string;
  tenantName: string;
}

export interface BulkTenant extends NamedTenant {
  plan: Tier;
  limits: Partial<TenantLimits>;
}

export interface BulkMember {
  tenantId: string;
  userId: string;
  role: TenantRole;
  /** See `seatHolderOf`. */
  holder?: string;
}

export type SeatedTenant = NamedTenant & { vacancies: Vacancies };

const SEATS_TAKEN = sql`
  (SELECT count(*)::integer FROM monban.memberships WHERE tenant_id = t.id) AS members,
  ARRAY(SELECT i.email FROM monban.invitations i WHERE i.tenant_id = t.id AND ${IS_PENDING}) AS invited`;

/** Tenants and memberships by the thousand, in a few statements. */
@Injectable()
export class BulkTenants {
  constructor(private readonly plans: Plans) {}

  /**
   * Those that have one of these as their id or slug, or as their name in any case.
   * @param isCounted if not, which is far cheaper, all their seats appear to be free.
   */
  find(db: Queryable, names: string[], isCounted: boolean): Promise<SeatedTenant[]> {
    return this.where(
      db,
      sql`t.id = ANY(${names.filter(isUuid)}::uuid[] || ARRAY(
        SELECT id FROM monban.tenants WHERE slug = ANY(${names})
        UNION ALL SELECT id FROM monban.tenants WHERE lower(name) COLLATE "C" = ANY(
          ARRAY(SELECT lower(given) FROM unnest(${names}::text[]) given))))`,
      isCounted,
    );
  }

  membershipsOf(db: Queryable, userIds: string[]): Promise<BulkMember[]> {
    return db.rows(sql`
      SELECT tenant_id AS "tenantId", user_id AS "userId", role FROM monban.memberships
      WHERE user_id = ANY(${userIds})`);
  }

  async create(tx: Transaction, tenants: BulkTenant[]): Promise<void> {
    const statement = sql`
      INSERT INTO monban.tenants (id, slug, name, plan, limits)
      SELECT * FROM json_to_recordset(${JSON.stringify(tenants)})
        AS given ("tenantId" uuid, slug text, "tenantName" text, plan text, limits jsonb)`;
    await tx.run(statement).catch(explainConflict);
  }

  /** For users made in this transaction. Their order is kept, since a user starts in their first tenant. */
  async addMembers(tx: Transaction, members: BulkMember[]): Promise<void> {
    const isWanted = sql`t.id = ANY(${[...new Set(members.map(({ tenantId }) => tenantId))]})`;
    await tx.run(sql`SELECT FROM monban.tenants t WHERE ${isWanted} ORDER BY id FOR NO KEY UPDATE`);
    const seats = new Map(
      (await this.where(tx, isWanted, true)).map((t) => [t.tenantId, t.vacancies]),
    );
    for (const { tenantId, holder } of members) {
      const vacancies = seats.get(tenantId);
      if (!vacancies?.hasRoomFor(holder)) throw new MonbanError('seat_limit');
      vacancies.take(holder);
    }

    await tx.run(sql`
      WITH given AS (
        SELECT * FROM ROWS FROM (json_to_recordset(${JSON.stringify(members)})
          AS ("tenantId" uuid, "userId" uuid, role text, holder text)) WITH ORDINALITY
      ), taken_over AS (
        DELETE FROM monban.invitations i USING given WHERE i.tenant_id = "tenantId" AND i.email = holder
      )
      INSERT INTO monban.memberships (tenant_id, user_id, role, created_at)
      SELECT "tenantId", "userId", role, now() + ordinality * interval '1 microsecond' FROM given`);
  }

  private async where(db: Queryable, condition: Sql, isCounted: boolean): Promise<SeatedTenant[]> {
    const rows = await db.rows<StoredTenant & { members?: number; invited?: string[] }>(sql`
      SELECT ${isCounted ? sql`${TENANT_COLUMNS}, ${SEATS_TAKEN}` : TENANT_COLUMNS}
      FROM monban.tenants t WHERE ${condition}`);
    return rows.map((row) => {
      const { tenantId, slug, tenantName, limits } = this.plans.apply(row);
      const vacancies = new Vacancies(limits.maxUsers, row.members, new Set(row.invited));
      return { tenantId, slug, tenantName, vacancies };
    });
  }
}

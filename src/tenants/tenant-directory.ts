import { Injectable } from '@nestjs/common';
import { ApiProperty } from '@nestjs/swagger';
import { Tenant } from '../context/index.js';
import {
  allOf,
  Database,
  equals,
  isoTime,
  matchesOf,
  type Page,
  pageOf,
  type PageRequest,
  type Queryable,
  sql,
  startsWithAny,
} from '../database/index.js';
import { MonbanError, Time } from '../http/index.js';
import { Plans, type StoredTenant } from './plans.js';
import { TENANT_COLUMNS } from './tenant.sql.js';

export class TenantRecord extends Tenant {
  @ApiProperty({
    type: Object,
    description: 'The limits and features that replace those of its plan',
  })
  overrides!: Pick<StoredTenant, 'limits' | 'features'>;

  @ApiProperty() memberCount!: number;
  @Time() createdAt!: string;
}

type Row = StoredTenant & Pick<TenantRecord, 'memberCount' | 'createdAt'>;

const TENANTS = sql`monban.tenants t`;

const prefixesOf = (text: string) =>
  ['lower(t.name)', 't.slug'].map((expression) => ({ expression, text }));

const COLUMNS = sql`${TENANT_COLUMNS}, ${isoTime('t.created_at')} AS "createdAt",
  (SELECT count(*)::integer FROM monban.memberships WHERE tenant_id = t.id) AS "memberCount"`;

/** Tenants as administration reads them. */
@Injectable()
export class TenantDirectory {
  constructor(
    private readonly db: Database,
    private readonly plans: Plans,
  ) {}

  /** Answers 404 if there is no such tenant. */
  async get(tenantId: string, db: Queryable = this.db): Promise<TenantRecord> {
    const row = await db.first<Row>(
      sql`SELECT ${COLUMNS} FROM ${TENANTS} WHERE t.id = ${tenantId}`,
    );
    if (!row) throw new MonbanError('not_found');
    return this.recordOf(row);
  }

  async list(
    { q, tenantId }: { q?: string; tenantId?: string },
    page: PageRequest,
  ): Promise<Page<TenantRecord>> {
    const where = allOf(equals('t.id', tenantId), q && startsWithAny(prefixesOf(q)));
    const { items, nextCursor } = await pageOf<Row>(
      this.db,
      { columns: COLUMNS, from: TENANTS, where, newestBy: ['t.created_at', 't.id'] },
      page,
    );
    return { items: items.map((row) => this.recordOf(row)), nextCursor };
  }

  async search(q: string, page: PageRequest): Promise<Page<TenantRecord>> {
    const { items, nextCursor } = await matchesOf<Row>(
      this.db,
      { columns: COLUMNS, from: TENANTS, id: sql`t.id`, prefixes: prefixesOf(q) },
      page,
    );
    return { items: items.map((row) => this.recordOf(row)), nextCursor };
  }

  private recordOf(row: Row): TenantRecord {
    const { limits, features, memberCount, createdAt } = row;
    return { ...this.plans.apply(row), overrides: { limits, features }, memberCount, createdAt };
  }
}

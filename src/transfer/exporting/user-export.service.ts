import { Injectable } from '@nestjs/common';
import { AuthAuditLogger } from '../../audit/index.js';
import { exportHash } from '../../auth/index.js';
import { Database, empty, sql } from '../../database/index.js';
import { hasFactor } from '../../mfa/index.js';
import { USER_COLUMNS, USERS } from '../../users/index.js';
import { type ExportedRow, type FormatName, FORMATS } from './formats.js';

const PAGE_SIZE = 1000;

/** `position` is the time of creation with all its digits. */
type Row = ExportedRow & { userId: string; passwordHash: string | null; position: string };

@Injectable()
export class UserExportService {
  constructor(
    private readonly db: Database,
    private readonly audit: AuthAuditLogger,
  ) {}

  /** Reads a page only when the one before has been taken, and holds no transaction in between. */
  async *text(format: FormatName): AsyncGenerator<string> {
    // Before the first hash leaves, so that an export that is cut short is on record too.
    await this.audit.record({ type: 'users_exported', details: { format } });
    const { start, page, end } = FORMATS[format];
    yield start;
    for (let last: Row | undefined; ;) {
      const rows = await this.pageAfter(last);
      if (rows.length === 0) break;
      for (const row of rows) row.passwordHash &&= exportHash(row.passwordHash);
      yield page(rows, !last);
      last = rows.at(-1);
    }
    yield end;
  }

  /** A row for each membership, in the order of joining, and one for a user who has none. */
  private pageAfter(last?: Row): Promise<Row[]> {
    const after = last
      ? sql`WHERE (created_at, id) > (${last.position}::timestamptz, ${last.userId}::uuid)`
      : empty;
    return this.db.rows(sql`
      SELECT ${USER_COLUMNS}, c.password_hash AS "passwordHash", t.slug AS tenant,
        t.name AS "tenantName", m.role, ${hasFactor(sql`u.id`)} AS "secondFactor",
        to_json(u.created_at) AS position
      FROM ${USERS}
        LEFT JOIN monban.memberships m ON m.user_id = u.id
        LEFT JOIN monban.tenants t ON t.id = m.tenant_id
      WHERE u.id = ANY(ARRAY(
        SELECT id FROM monban.users ${after} ORDER BY created_at, id LIMIT ${PAGE_SIZE}))
      ORDER BY u.created_at, u.id, m.created_at, m.tenant_id`);
  }
}

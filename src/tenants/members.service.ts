import { Injectable } from '@nestjs/common';
import { ApiProperty } from '@nestjs/swagger';
import { TENANT_ROLES, type TenantRole, User } from '../context/index.js';
import {
  allOf,
  Database,
  isoTime,
  type Page,
  pageOf,
  type PageRequest,
  type Queryable,
  sql,
  startsWithAny,
  type Transaction,
} from '../database/index.js';
import { Id, MonbanError, Time } from '../http/index.js';
import { USER_COLUMNS, userPrefixes, USERS } from '../users/index.js';

export class Member extends User {
  @Id() tenantId!: string;
  @ApiProperty({ enum: TENANT_ROLES }) role!: TenantRole;
  @Time() joinedAt!: string;
}

const MEMBERS = sql`monban.memberships m JOIN ${USERS} ON u.id = m.user_id`;
/** Reads the credential record last, so that a search does not read those of the members it passes. */
const LISTED = sql`monban.memberships m JOIN monban.users u ON u.id = m.user_id,
  LATERAL (SELECT id FROM monban.credentials WHERE user_id = u.id LIMIT 1) c`;
const COLUMNS = sql`
  ${USER_COLUMNS}, m.tenant_id AS "tenantId", m.role, ${isoTime('m.created_at')} AS "joinedAt"`;

/** Memberships from the tenant's side. A change needs the tenant's lock. */
@Injectable()
export class MembersService {
  constructor(private readonly db: Database) {}

  list(tenantId: string, q: string | undefined, page: PageRequest): Promise<Page<Member>> {
    const where = allOf(sql`m.tenant_id = ${tenantId}`, q && startsWithAny(userPrefixes(q)));
    return pageOf(
      this.db,
      { columns: COLUMNS, from: LISTED, where, newestBy: ['m.created_at', 'm.user_id'] },
      page,
    );
  }

  find(db: Queryable, tenantId: string, userId: string): Promise<Member | undefined> {
    return db.first(sql`
      SELECT ${COLUMNS} FROM ${MEMBERS} WHERE m.tenant_id = ${tenantId} AND m.user_id = ${userId}`);
  }

  async setRole(tx: Transaction, member: Member, role: TenantRole): Promise<void> {
    if (role !== 'ROLE_TENANT_ADMIN') await this.assertNotLastAdmin(tx, member);
    await this.imposeRole(tx, member, role);
  }

  /** Even if that leaves the tenant without an admin. */
  async imposeRole(
    tx: Transaction,
    member: Pick<Member, 'tenantId' | 'userId'>,
    role: TenantRole,
  ): Promise<void> {
    await tx.run(sql`
      UPDATE monban.memberships SET role = ${role}
      WHERE tenant_id = ${member.tenantId} AND user_id = ${member.userId}`);
  }

  async remove(tx: Transaction, member: Member): Promise<void> {
    await this.assertNotLastAdmin(tx, member);
    await tx.run(sql`
      DELETE FROM monban.memberships
      WHERE tenant_id = ${member.tenantId} AND user_id = ${member.userId}`);
  }

  /** A deactivated admin cannot run the tenant, and so does not count as another. */
  private async assertNotLastAdmin(tx: Transaction, member: Member): Promise<void> {
    if (member.role !== 'ROLE_TENANT_ADMIN') return;
    const others = await tx.run(sql`
      SELECT FROM ${MEMBERS} WHERE m.tenant_id = ${member.tenantId} AND m.role = ${member.role}
        AND u.is_active AND u.id <> ${member.userId} LIMIT 1`);
    if (others > 0) return;
    throw new MonbanError('last_admin', { detail: 'Make another member an admin first.' });
  }
}

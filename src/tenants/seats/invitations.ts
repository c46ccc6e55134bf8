import { Injectable } from '@nestjs/common';
import { ApiProperty } from '@nestjs/swagger';
import { MonbanConfig } from '../../config/index.js';
import { type Tenant, TENANT_ROLES, type TenantRole, type User } from '../../context/index.js';
import {
  allOf,
  Database,
  equals,
  Housekeeping,
  isoTime,
  type Page,
  pageOf,
  type PageRequest,
  type Queryable,
  secondsFromNow,
  sql,
  type Transaction,
} from '../../database/index.js';
import { Id, Time } from '../../http/index.js';
import { digestOf, randomToken } from '../../keys/index.js';
import { Mailer } from '../../mail/index.js';

export class Invitation {
  @Id() id!: string;
  @Id() tenantId!: string;
  @ApiProperty() email!: string;
  @ApiProperty({ enum: TENANT_ROLES }) role!: TenantRole;
  @Id() invitedBy!: string;
  @Time() createdAt!: string;
  @Time() expiresAt!: string;
}

export interface Offer {
  email: string;
  role: TenantRole;
  inviter: User;
  locale: string;
}

type Selection = { tenantId: string; id?: string; email?: string } | { email: string };

const COLUMNS = sql`i.id, i.tenant_id AS "tenantId", i.email, i.role, i.invited_by AS "invitedBy",
  ${isoTime('i.created_at')} AS "createdAt", ${isoTime('i.expires_at')} AS "expiresAt"`;

/** An invitation carries its sender's authority, so it holds only while they could send it again. */
export const IS_PENDING = sql`(i.expires_at > now() AND EXISTS (
  SELECT FROM monban.users sender
  WHERE sender.id = i.invited_by AND sender.is_active AND (sender.is_system_admin OR EXISTS (
    SELECT FROM monban.memberships
    WHERE tenant_id = i.tenant_id AND user_id = sender.id AND role = 'ROLE_TENANT_ADMIN'))))`;

const topicOf = ({ id }: Invitation) => `invitation:${id}`;

/** Invitations and their mail. The token goes into the mail and nowhere else. */
@Injectable()
export class Invitations {
  constructor(
    private readonly config: MonbanConfig,
    private readonly db: Database,
    private readonly mailer: Mailer,
    housekeeping: Housekeeping,
  ) {
    housekeeping.purge('invitations', sql`expires_at <= now()`);
  }

  /** For `Seats.offer`, which makes room for it first. */
  async send(tx: Transaction, { tenantId, tenantName }: Tenant, offer: Offer): Promise<Invitation> {
    const { email, role, inviter, locale } = offer;
    const [token, expiresIn] = [randomToken(), this.config.auth.invitationTtl];
    const invitation = await tx.one<Invitation>(sql`
      INSERT INTO monban.invitations AS i (tenant_id, email, role, invited_by, token_hash, expires_at)
      VALUES (${tenantId}, ${email}, ${role}, ${inviter.userId}, ${digestOf(token)},
        ${secondsFromNow(expiresIn)})
      RETURNING ${COLUMNS}`);
    const link = this.mailer.link('invitation', { token });
    const values = { tenantName, inviterName: inviter.displayName, link };
    const topic = topicOf(invitation);
    await this.mailer.queue(tx, {
      kind: 'invitation',
      to: email,
      locale,
      values,
      expiresIn,
      topic,
      // It bears the sender's name, so it goes if they are deleted before it has left.
      userId: inviter.userId,
    });
    return invitation;
  }

  byToken(token: string, db: Queryable = this.db): Promise<Invitation | undefined> {
    return db.first(sql`
      SELECT ${COLUMNS} FROM monban.invitations i
      WHERE i.token_hash = ${digestOf(token)} AND ${IS_PENDING}`);
  }

  list(tenantId: string, page: PageRequest): Promise<Page<Invitation>> {
    const [from, where] = [
      sql`monban.invitations i`,
      sql`i.tenant_id = ${tenantId} AND ${IS_PENDING}`,
    ];
    return pageOf(
      this.db,
      { columns: COLUMNS, from, where, newestBy: ['i.created_at', 'i.id'] },
      page,
    );
  }

  /** Resolves to those of the removed invitations that were pending. Their unsent mail is dropped. */
  async remove(tx: Transaction, which: Selection): Promise<Invitation[]> {
    const { id, tenantId, email }: Partial<Invitation> = which;
    const selected = allOf(
      equals('i.id', id),
      equals('i.tenant_id', tenantId),
      equals('i.email', email),
    );
    const removed = await tx.rows<Invitation & { wasPending: boolean }>(sql`
      DELETE FROM monban.invitations i WHERE ${selected}
      RETURNING ${COLUMNS}, ${IS_PENDING} AS "wasPending"`);
    for (const invitation of removed) await this.mailer.cancel(tx, topicOf(invitation));
    return removed.filter(({ wasPending }) => wasPending);
  }
}

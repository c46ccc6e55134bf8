import { Injectable } from '@nestjs/common';
import { ApiProperty } from '@nestjs/swagger';
import { MonbanConfig } from '../../config/index.js';
import { type Tenant, TENANT_ROLES, type TenantRole } from '../../context/index.js';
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
  @Time() createdAt!: string;
  @Time() expiresAt!: string;
}

export interface Offer {
  email: string;
  role: TenantRole;
  inviterName: string;
  locale: string;
}

type Selection = { tenantId: string; id?: string; email?: string } | { email: string };

const COLUMNS = sql`i.id, i.tenant_id AS "tenantId", i.email, i.role,
  ${isoTime('i.created_at')} AS "createdAt", ${isoTime('i.expires_at')} AS "expiresAt"`;

export const IS_PENDING = sql`i.expires_at > now()`;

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
    const { email, role, inviterName, locale } = offer;
    const [token, expiresIn] = [randomToken(), this.config.auth.invitationTtl];
    const invitation = await tx.one<Invitation>(sql`
      INSERT INTO monban.invitations AS i (tenant_id, email, role, token_hash, expires_at)
      VALUES (${tenantId}, ${email}, ${role}, ${digestOf(token)}, ${secondsFromNow(expiresIn)})
      RETURNING ${COLUMNS}`);
    const values = { tenantName, inviterName, link: this.mailer.link('invitation', { token }) };
    const topic = topicOf(invitation);
    await this.mailer.queue(tx, {
      kind: 'invitation',
      to: email,
      locale,
      values,
      expiresIn,
      topic,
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
    const pending = await tx.rows<Invitation>(sql`
      WITH removed AS (DELETE FROM monban.invitations i WHERE ${selected} RETURNING *)
      SELECT ${COLUMNS} FROM removed i WHERE ${IS_PENDING}`);
    for (const invitation of pending) await this.mailer.cancel(tx, topicOf(invitation));
    return pending;
  }
}

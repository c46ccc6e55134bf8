import { Column, Entity, ForeignKey, Index, PrimaryGeneratedColumn } from 'typeorm';
import type { TenantRole } from '../../context/index.js';

/** An offer of a seat. Accepting or revoking it deletes the row. */
@Entity('invitations')
@Index('invitations_email_key', ['email', 'tenantId'], { unique: true })
@Index('invitations_by_age', ['tenantId', 'createdAt', 'id'])
export class InvitationEntity {
  @PrimaryGeneratedColumn('uuid')
  id!: string;

  @ForeignKey('tenants', { name: 'invitations_tenant_fk', onDelete: 'CASCADE' })
  @Column('uuid', { name: 'tenant_id' })
  tenantId!: string;

  @Column('text')
  email!: string;

  @Column('text')
  role!: TenantRole;

  @Index('invitations_by_sender')
  @ForeignKey('users', { name: 'invitations_sender_fk', onDelete: 'CASCADE' })
  @Column('uuid', { name: 'invited_by' })
  invitedBy!: string;

  @Index('invitations_token_key', { unique: true })
  @Column('text', { name: 'token_hash' })
  tokenHash!: string;

  @Column('timestamptz', { name: 'created_at', default: () => 'now()' })
  createdAt!: Date;

  @Column('timestamptz', { name: 'expires_at' })
  expiresAt!: Date;
}

import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import type { Rotation } from '../../sessions/index.js';

/** What one authorization code led to. Every token names its grant, and ends with the row. */
@Entity('oidc_grants')
export class GrantEntity {
  @PrimaryColumn('uuid')
  id!: string;

  @Index('oidc_grants_by_user')
  @ForeignKey('users', { name: 'oidc_grants_user_fk', onDelete: 'CASCADE' })
  @Column('uuid', { name: 'user_id' })
  userId!: string;

  @Index('oidc_grants_by_client')
  @ForeignKey('oidc_clients', { name: 'oidc_grants_client_fk', onDelete: 'CASCADE' })
  @Column('text', { name: 'client_id' })
  clientId!: string;

  /** No foreign key: a grant with a refresh token outlives its session. */
  @Column('uuid', { name: 'session_id' })
  sessionId!: string;

  /** A choice, not a right: it counts only while the user is a member. */
  @Column('uuid', { name: 'tenant_id', nullable: true })
  tenantId!: string | null;

  @Column('text', { nullable: true })
  audience!: string | null;

  @Column('text', { array: true })
  scopes!: string[];

  @Column('text', { array: true })
  amr!: string[];

  @Column('timestamptz', { name: 'signed_in_at' })
  signedInAt!: Date;

  /** With `auth.secret` it derives the refresh tokens. `null` for a grant that has none. */
  @Column('text', { name: 'refresh_salt', nullable: true })
  refreshSalt!: string | null;

  /** The DPoP key that a public client's refresh tokens are bound to. */
  @Column('text', { name: 'refresh_jkt', nullable: true })
  refreshJkt!: string | null;

  @Column('integer', { name: 'refresh_counter', default: 0 })
  refreshCounter!: number;

  @Column('integer', { name: 'delivered_counter', default: 0 })
  deliveredCounter!: number;

  @Column('integer', { name: 'reissued_counter', default: 0 })
  reissuedCounter!: number;

  @Column('jsonb', { default: [] })
  rotations!: Rotation[];

  @Column('timestamptz', { name: 'created_at', default: () => 'now()' })
  createdAt!: Date;

  /** Until when it yields tokens. */
  @Column('timestamptz', { name: 'expires_at' })
  expiresAt!: Date;
}

import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';

export type EndReason =
  | 'logout'
  | 'logout_all'
  | 'admin_logout'
  | 'password_changed'
  | 'password_reset'
  | 'account_claimed'
  | 'refresh_reused'
  | 'deactivated'
  | 'expired';

/** A refresh token that has been replaced: the start of its hash, and when, in epoch seconds. */
export type Rotation = [fingerprint: string, at: number];

/** One sign-in: a family of refresh tokens in `jwt` mode, a cookie's record in `session` mode. */
@Entity('sessions')
export class SessionEntity {
  @PrimaryColumn('uuid')
  id!: string;

  @Index('sessions_by_user')
  @ForeignKey('users', { name: 'sessions_user_fk', onDelete: 'CASCADE' })
  @Column('uuid', { name: 'user_id' })
  userId!: string;

  /** A choice, not a right: it counts only while the user is a member. */
  @Column('uuid', { name: 'tenant_id', nullable: true })
  tenantId!: string | null;

  /** Tenants whose admin signed the user out while this session was in another one. */
  @Column('uuid', { name: 'barred_tenants', array: true, default: [] })
  barredTenants!: string[];

  /** The same browser's earlier sessions. Apps may still use them, so they end only with this one. */
  @Column('uuid', { array: true, default: [] })
  predecessors!: string[];

  @Column('text')
  scope!: string;

  @Column('text', { array: true })
  amr!: string[];

  @Column('text', { name: 'device_id', nullable: true })
  deviceId!: string | null;

  @Column('text', { name: 'user_agent', nullable: true })
  userAgent!: string | null;

  @Column('text', { name: 'masked_ip', nullable: true })
  maskedIp!: string | null;

  @Column('text', { name: 'cookie_hash', nullable: true })
  cookieHash!: string | null;

  @Column('text', { name: 'refresh_hash', nullable: true })
  refreshHash!: string | null;

  /** What derives the current refresh token again. `json` keeps the order of keys; `jsonb` would not. */
  @Column('json', { name: 'refresh_recipe', nullable: true })
  refreshRecipe!: object | null;

  @Column('integer', { name: 'refresh_counter', default: 0 })
  refreshCounter!: number;

  /** The latest rotation whose access token has come back to Monban. */
  @Column('integer', { name: 'delivered_counter', default: 0 })
  deliveredCounter!: number;

  /** The latest rotation that replaced an undelivered one. Access tokens from before it are void. */
  @Column('integer', { name: 'reissued_counter', default: 0 })
  reissuedCounter!: number;

  /** Newest first. */
  @Column('jsonb', { default: [] })
  rotations!: Rotation[];

  @Column('timestamptz', { name: 'created_at', default: () => 'now()' })
  createdAt!: Date;

  @Column('timestamptz', { name: 'last_seen_at', default: () => 'now()' })
  lastSeenAt!: Date;

  @Column('timestamptz', { name: 'idle_expires_at' })
  idleExpiresAt!: Date;

  @Column('timestamptz', { name: 'expires_at' })
  expiresAt!: Date;

  /** The latest `exp` of a token that was issued to last longer than `idleExpiresAt`. */
  @Column('timestamptz', { name: 'outlived_until', nullable: true })
  outlivedUntil!: Date | null;

  @Column('timestamptz', { name: 'ended_at', nullable: true })
  endedAt!: Date | null;

  @Column('text', { name: 'end_reason', nullable: true })
  endReason!: EndReason | null;
}

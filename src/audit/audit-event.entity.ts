import { Column, Entity, Index, PrimaryGeneratedColumn } from 'typeorm';

@Entity('audit_events')
@Index('audit_events_by_time', ['at', 'id'])
@Index('audit_events_by_user', ['userId', 'at', 'id'])
@Index('audit_events_by_tenant', ['tenantId', 'at', 'id'])
@Index('audit_events_by_type', ['type', 'at', 'id'], { where: "type <> 'refresh'" })
@Index('audit_events_by_other_actor', ['actorId', 'at', 'id'], {
  where: 'actor_id IS NOT NULL AND actor_id IS DISTINCT FROM user_id',
})
// Without the time, PostgreSQL stores a repeated value once, which keeps these three small.
@Index('audit_events_by_email', ['emailHash'], { where: 'email_hash IS NOT NULL' })
@Index('audit_events_by_ip', ['ipHash'], { where: 'ip_hash IS NOT NULL' })
@Index('audit_events_by_session', ['sessionId'], { where: 'session_id IS NOT NULL' })
@Index('audit_events_by_address_owner', ['addressOwnerId'], {
  where: 'address_owner_id IS NOT NULL',
})
export class AuditEventEntity {
  @PrimaryGeneratedColumn({ type: 'bigint' })
  id!: string;

  @Column('timestamptz', { default: () => 'now()' })
  at!: Date;

  @Column('text')
  type!: string;

  @Column('text')
  outcome!: 'success' | 'failure';

  @Column('text', { nullable: true })
  reason!: string | null;

  @Column('uuid', { name: 'user_id', nullable: true })
  userId!: string | null;

  @Column('uuid', { name: 'actor_id', nullable: true })
  actorId!: string | null;

  @Column('uuid', { name: 'tenant_id', nullable: true })
  tenantId!: string | null;

  @Column('uuid', { name: 'session_id', nullable: true })
  sessionId!: string | null;

  @Column('text', { name: 'auth_method' })
  authMethod!: string;

  @Column('text', { name: 'request_id', nullable: true })
  requestId!: string | null;

  @Column('text', { name: 'user_agent', nullable: true })
  userAgent!: string | null;

  @Column('text', { name: 'masked_email', nullable: true })
  maskedEmail!: string | null;

  @Column('text', { name: 'email_hash', nullable: true })
  emailHash!: string | null;

  /** Who had proven the address and has since left it. Only erasure reads this. */
  @Column('uuid', { name: 'address_owner_id', nullable: true })
  addressOwnerId!: string | null;

  @Column('text', { name: 'masked_ip', nullable: true })
  maskedIp!: string | null;

  @Column('text', { name: 'ip_hash', nullable: true })
  ipHash!: string | null;

  @Column('jsonb', { default: {} })
  details!: Record<string, unknown>;
}

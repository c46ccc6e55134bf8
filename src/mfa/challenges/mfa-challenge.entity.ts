import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';

/** A sign-in that waits for its second factor. */
@Entity('mfa_challenges')
export class MfaChallengeEntity {
  /** Of the `mfaToken`. */
  @PrimaryColumn('text')
  hash!: string;

  @Index('mfa_challenges_by_user')
  @ForeignKey('users', { name: 'mfa_challenges_user_fk', onDelete: 'CASCADE' })
  @Column('uuid', { name: 'user_id' })
  userId!: string;

  /** It holds only while the address and the password are as they were. */
  @Column('text', { nullable: true })
  email!: string | null;

  @Column('integer', { name: 'password_epoch' })
  passwordEpoch!: number;

  @Column('text', { array: true })
  amr!: string[];

  @Column('uuid', { name: 'tenant_id', nullable: true })
  tenantId!: string | null;

  /** The session that stands in for a first proof, and must still be live. */
  @Column('uuid', { name: 'session_id', nullable: true })
  sessionId!: string | null;

  @Column('text', { name: 'device_id', nullable: true })
  deviceId!: string | null;

  @Column('text', { nullable: true })
  provider!: string | null;

  /** Whether it allows a first enrolment. Any change of factors voids it. */
  @Column('boolean')
  enrol!: boolean;

  @Column('integer', { name: 'attempts_left' })
  attemptsLeft!: number;

  @Column('timestamptz', { name: 'expires_at' })
  expiresAt!: Date;
}

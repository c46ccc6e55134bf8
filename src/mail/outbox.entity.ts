import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';

@Entity('mail_outbox')
export class OutboxEntity {
  @PrimaryColumn('uuid')
  id!: string;

  /** So that deleting a user takes their waiting mail along. */
  @Index('mail_outbox_by_user')
  @ForeignKey('users', { name: 'mail_outbox_user_fk', onDelete: 'CASCADE' })
  @Column('uuid', { name: 'user_id', nullable: true })
  userId!: string | null;

  /** A keyed hash of what the mail is about. A newer mail on the same topic replaces it. */
  @Index('mail_outbox_by_topic')
  @Column('text', { nullable: true })
  topic!: string | null;

  /** The recipient and the template's values, encrypted. */
  @Column('text')
  sealed!: string;

  @Column('integer', { default: 0 })
  attempts!: number;

  @Index('mail_outbox_due')
  @Column('timestamptz', { name: 'due_at', default: () => 'now()' })
  dueAt!: Date;

  @Column('timestamptz', { name: 'expires_at' })
  expiresAt!: Date;
}

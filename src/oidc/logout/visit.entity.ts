import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';

/** A client that a session has signed in to, and that is owed word when the session ends. */
@Entity('oidc_visits')
export class VisitEntity {
  /** No foreign key, here or to the user: a deleted user's clients are still told. */
  @PrimaryColumn('uuid', { name: 'session_id' })
  sessionId!: string;

  @ForeignKey('oidc_clients', { name: 'oidc_visits_client_fk', onDelete: 'CASCADE' })
  @PrimaryColumn('text', { name: 'client_id' })
  clientId!: string;

  @Index('oidc_visits_by_user')
  @Column('uuid', { name: 'user_id' })
  userId!: string;

  /** When to send the logout token next. `null` while the session stands. */
  @Index('oidc_visits_by_due', { where: 'due_at IS NOT NULL' })
  @Column('timestamptz', { name: 'due_at', nullable: true })
  dueAt!: Date | null;

  @Column('integer', { default: 0 })
  attempts!: number;
}

import { Column, Entity, PrimaryColumn } from 'typeorm';

/** One for each sealed event. A column of the event would mean writing it and its indexes twice. */
@Entity('audit_tags')
export class AuditTagEntity {
  @PrimaryColumn('bigint', { name: 'event_id' })
  eventId!: string;

  @Column('text')
  tag!: string;

  /** Set when retention removes the event. */
  @Column('text', { nullable: true })
  fingerprint!: string | null;
}

import { Column, Entity, PrimaryColumn } from 'typeorm';

/** One row. */
@Entity('audit_chain')
export class AuditChainEntity {
  @PrimaryColumn('smallint')
  id!: number;

  /** Encrypted. Null until the first seal. */
  @Column('text', { nullable: true })
  head!: string | null;
}

import { Column, Entity, Index, PrimaryColumn } from 'typeorm';
import type { FactKind } from '../verify/index.js';

/** The latest fact about a subject. Only triggers write here, in the transaction of the change. */
@Entity('revocations')
export class RevocationEntity {
  @PrimaryColumn('text')
  kind!: FactKind;

  @PrimaryColumn('text')
  subject!: string;

  @Column('jsonb')
  state!: object;

  /** The transaction that wrote it. An `xid8`, which TypeORM has no type for. */
  @Index('revocations_by_xid')
  @Column('bigint')
  xid!: string;

  @Column('timestamptz')
  at!: Date;
}

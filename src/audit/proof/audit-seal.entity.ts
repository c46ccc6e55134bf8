import { Column, Entity, Index, PrimaryColumn } from 'typeorm';

@Entity('audit_seals')
@Index('audit_seals_by_last_id', ['lastId'])
export class AuditSealEntity {
  @PrimaryColumn('integer')
  number!: number;

  @Column('text')
  mac!: string;

  @Column('text', { name: 'previous_mac' })
  previousMac!: string;

  @Column('bigint', { name: 'first_id' })
  firstId!: string;

  @Column('bigint', { name: 'last_id' })
  lastId!: string;

  @Column('timestamp with time zone', { name: 'first_at', precision: 3 })
  firstAt!: Date;

  @Column('timestamp with time zone', { name: 'last_at', precision: 3 })
  lastAt!: Date;

  @Column('integer')
  count!: number;

  @Column('text')
  digest!: string;

  @Column('text', { name: 'key_id' })
  keyId!: string;

  @Column('timestamp with time zone', { name: 'sealed_at', precision: 3 })
  sealedAt!: Date;
}

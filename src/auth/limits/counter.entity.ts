import { Column, Entity, PrimaryColumn } from 'typeorm';

@Entity('counters')
export class CounterEntity {
  @PrimaryColumn('text')
  key!: string;

  @Column('integer')
  hits!: number;

  @Column('timestamptz', { name: 'expires_at' })
  expiresAt!: Date;
}

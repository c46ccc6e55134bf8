import { Column, Entity, PrimaryColumn } from 'typeorm';

/** A tenant's current minute. It has no foreign key, since a row is purged once its minute is over. */
@Entity('api_usage')
export class ApiUsageEntity {
  @PrimaryColumn('uuid', { name: 'tenant_id' })
  tenantId!: string;

  /** Requests that instances have been allowed to serve in this minute. */
  @Column('integer')
  leased!: number;

  /** How many of them the latest statement added, which `RETURNING` could not otherwise tell. */
  @Column('integer', { name: 'last_block' })
  lastBlock!: number;

  @Column('timestamptz', { name: 'ends_at' })
  endsAt!: Date;
}

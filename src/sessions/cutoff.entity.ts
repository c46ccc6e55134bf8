import { Column, Entity, ForeignKey, PrimaryColumn } from 'typeorm';
import type { EndReason } from './session.entity.js';

/** When a user's sessions were last all ended. It ends what has no session: other providers' tokens. */
@Entity('cutoffs')
export class CutoffEntity {
  @ForeignKey('users', { name: 'cutoffs_user_fk', onDelete: 'CASCADE' })
  @PrimaryColumn('uuid', { name: 'user_id' })
  userId!: string;

  /** The nil UUID if it holds everywhere. */
  @PrimaryColumn('uuid', { name: 'tenant_id' })
  tenantId!: string;

  @Column('timestamptz')
  at!: Date;

  @Column('text')
  reason!: EndReason;
}

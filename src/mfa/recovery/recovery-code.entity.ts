import { Entity, ForeignKey, PrimaryColumn } from 'typeorm';

/** A recovery code that has not been used. */
@Entity('recovery_codes')
export class RecoveryCodeEntity {
  @ForeignKey('users', { name: 'recovery_codes_user_fk', onDelete: 'CASCADE' })
  @PrimaryColumn('uuid', { name: 'user_id' })
  userId!: string;

  @PrimaryColumn('text')
  hash!: string;
}

import { Column, Entity, ForeignKey, PrimaryColumn } from 'typeorm';

/** The secret that a user's authenticator app shares, or one that is to replace it. */
@Entity('totp_secrets')
export class TotpSecretEntity {
  @ForeignKey('users', { name: 'totp_secrets_user_fk', onDelete: 'CASCADE' })
  @PrimaryColumn('uuid', { name: 'user_id' })
  userId!: string;

  /** It is a factor only once the app has given a right code. */
  @PrimaryColumn('boolean', { name: 'is_confirmed' })
  isConfirmed!: boolean;

  @Column('text')
  sealed!: string;

  /** The time step of the latest code that was taken. Only later ones work. */
  @Column('integer', { name: 'last_step', default: 0 })
  lastStep!: number;

  @Column('timestamptz', { name: 'created_at', default: () => 'now()' })
  createdAt!: Date;
}

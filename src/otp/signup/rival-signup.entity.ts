import { Column, Entity, ForeignKey, PrimaryColumn } from 'typeorm';

/** The latest sign-up for an address that an earlier, unproven one already holds. */
@Entity('rival_signups')
export class RivalSignupEntity {
  @ForeignKey('users', { name: 'rival_signups_user_fk', onDelete: 'CASCADE' })
  @PrimaryColumn('uuid', { name: 'user_id' })
  userId!: string;

  @Column('text', { name: 'password_hash' })
  passwordHash!: string;

  @Column('jsonb')
  profile!: object;

  @Column('timestamptz', { name: 'expires_at' })
  expiresAt!: Date;
}

import { Column, Entity, ForeignKey, Index, PrimaryGeneratedColumn } from 'typeorm';

/** Every user has exactly one. Its id is the API's `systemUserId`. */
@Entity('credentials')
export class CredentialEntity {
  @PrimaryGeneratedColumn('uuid')
  id!: string;

  @Index('credentials_user_key', { unique: true })
  @ForeignKey('users', { name: 'credentials_user_fk', onDelete: 'CASCADE' })
  @Column('uuid', { name: 'user_id' })
  userId!: string;

  @Column('text', { name: 'password_hash', nullable: true })
  passwordHash!: string | null;

  /** Counts changes of the password. A stronger hash of the same password is not one. */
  @Column('integer', { name: 'password_epoch', default: 0 })
  passwordEpoch!: number;
}

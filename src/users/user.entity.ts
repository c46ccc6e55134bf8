import { Column, Entity, Index, PrimaryGeneratedColumn } from 'typeorm';

/** Only an account from `signup` can have been registered by someone other than its address's owner. */
export type UserOrigin = 'signup' | 'admin' | 'invitation' | 'federation' | 'import';

@Entity('users')
@Index('users_by_age', ['createdAt', 'id'])
@Index('users_email_prefix', { synchronize: false })
@Index('users_username_prefix', { synchronize: false })
@Index('users_name_prefix', { synchronize: false })
@Index('users_system_admins', ['id'], { where: 'is_system_admin' })
export class UserEntity {
  @PrimaryGeneratedColumn('uuid')
  id!: string;

  @Index('users_email_key', { unique: true })
  @Column('text', { nullable: true })
  email!: string | null;

  @Column('boolean', { name: 'email_verified', default: false })
  emailVerified!: boolean;

  @Index('users_username_key', { unique: true })
  @Column('text', { nullable: true })
  username!: string | null;

  @Column('text', { name: 'display_name' })
  displayName!: string;

  @Column('text', { name: 'first_name', nullable: true })
  firstName!: string | null;

  @Column('text', { name: 'last_name', nullable: true })
  lastName!: string | null;

  @Column('text', { nullable: true })
  department!: string | null;

  @Column('text', { name: 'phone_number', nullable: true })
  phoneNumber!: string | null;

  @Column('text', { default: 'en' })
  locale!: string;

  @Column('text', { default: 'UTC' })
  timezone!: string;

  @Column('boolean', { name: 'is_active', default: true })
  isActive!: boolean;

  @Column('boolean', { name: 'is_system_admin', default: false })
  isSystemAdmin!: boolean;

  @Column('text')
  origin!: UserOrigin;

  /** Whatever system admins want to keep with the user. Monban does not read it. */
  @Column('jsonb', { default: {} })
  attributes!: Record<string, unknown>;

  @Column('timestamptz', { name: 'created_at', default: () => 'now()' })
  createdAt!: Date;

  @Column('timestamptz', { name: 'last_login_at', nullable: true })
  lastLoginAt!: Date | null;
}

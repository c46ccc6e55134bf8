import { Column, Entity, ForeignKey, Index, PrimaryGeneratedColumn } from 'typeorm';

/** The public half of a WebAuthn credential. */
@Entity('passkeys')
export class PasskeyEntity {
  @PrimaryGeneratedColumn('uuid')
  id!: string;

  @Index('passkeys_by_user')
  @ForeignKey('users', { name: 'passkeys_user_fk', onDelete: 'CASCADE' })
  @Column('uuid', { name: 'user_id' })
  userId!: string;

  @Index('passkeys_credential_key', { unique: true })
  @Column('text', { name: 'credential_id' })
  credentialId!: string;

  /** A COSE key. */
  @Column('bytea', { name: 'public_key' })
  publicKey!: Buffer;

  /** How often it has signed. Always 0 for one that is synced between devices. */
  @Column('bigint')
  counter!: string;

  @Column('text', { array: true })
  transports!: string[];

  @Column('text')
  name!: string;

  @Column('timestamptz', { name: 'created_at', default: () => 'now()' })
  createdAt!: Date;

  @Column('timestamptz', { name: 'last_used_at', nullable: true })
  lastUsedAt!: Date | null;
}

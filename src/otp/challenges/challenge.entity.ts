import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import type { Purpose } from './purposes.js';

/** A link's token and, if it has one, the code that shares its single use. */
@Entity('challenges')
export class ChallengeEntity {
  /** A keyed hash, so that the addresses which strangers type are not kept. */
  @PrimaryColumn('text')
  slot!: string;

  @Column('text')
  purpose!: Purpose;

  /** `null` in a decoy, which stands in for an account that does not exist. */
  @Index('challenges_by_user')
  @ForeignKey('users', { name: 'challenges_user_fk', onDelete: 'CASCADE' })
  @Column('uuid', { name: 'user_id', nullable: true })
  userId!: string | null;

  /** The account's address when this was issued. */
  @Column('text', { nullable: true })
  email!: string | null;

  @Column('integer', { name: 'password_epoch', nullable: true })
  passwordEpoch!: number | null;

  @Column('text', { name: 'new_email', nullable: true })
  newEmail!: string | null;

  /** `null` once spent. The row stays, and goes on counting guesses as a decoy would. */
  @Index('challenges_token_key', { unique: true })
  @Column('text', { name: 'token_hash', nullable: true })
  tokenHash!: string | null;

  @Column('text', { name: 'code_hash', nullable: true })
  codeHash!: string | null;

  @Column('integer', { name: 'attempts_left' })
  attemptsLeft!: number;

  @Column('timestamptz', { name: 'expires_at' })
  expiresAt!: Date;
}

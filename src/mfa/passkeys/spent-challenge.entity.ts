import { Column, Entity, PrimaryColumn } from 'typeorm';

/** A WebAuthn challenge that has been answered, until it would have expired. */
@Entity('spent_passkey_challenges')
export class SpentChallengeEntity {
  @PrimaryColumn('text')
  nonce!: string;

  @Column('timestamptz', { name: 'expires_at' })
  expiresAt!: Date;
}

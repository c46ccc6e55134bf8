import { Column, Entity, PrimaryColumn } from 'typeorm';

@Entity('spent_id_tokens')
export class SpentIdTokenEntity {
  @PrimaryColumn('text')
  hash!: string;

  @Column('timestamptz', { name: 'expires_at' })
  expiresAt!: Date;
}

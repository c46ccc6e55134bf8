import { Column, Entity, Generated, Index, PrimaryColumn } from 'typeorm';

/** An app that signs users in through Monban, or gets tokens of its own. */
@Entity('oidc_clients')
@Index('oidc_clients_by_age', ['createdAt', 'listId'])
export class ClientEntity {
  @PrimaryColumn('text', { name: 'client_id' })
  clientId!: string;

  @Column('jsonb')
  metadata!: object;

  /** Encrypted rather than hashed, because it is also the key of HMAC signatures. */
  @Column('text', { name: 'sealed_secret', nullable: true })
  sealedSecret!: string | null;

  /** Its place in a list, among those of the same instant. */
  @Generated('uuid')
  @Column('uuid', { name: 'list_id' })
  listId!: string;

  @Column('timestamptz', { name: 'created_at', default: () => 'now()' })
  createdAt!: Date;
}

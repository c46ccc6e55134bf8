import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';

/** What a user has let a client have, for one API. It is what the account page lists. */
@Entity('oidc_consents')
export class ConsentEntity {
  @ForeignKey('users', { name: 'oidc_consents_user_fk', onDelete: 'CASCADE' })
  @PrimaryColumn('uuid', { name: 'user_id' })
  userId!: string;

  @Index('oidc_consents_by_client')
  @ForeignKey('oidc_clients', { name: 'oidc_consents_client_fk', onDelete: 'CASCADE' })
  @PrimaryColumn('text', { name: 'client_id' })
  clientId!: string;

  /** Empty for none. */
  @PrimaryColumn('text')
  audience!: string;

  @Column('text', { array: true })
  scopes!: string[];

  @Column('timestamptz', { name: 'granted_at', default: () => 'now()' })
  grantedAt!: Date;

  @Column('timestamptz', { name: 'used_at', default: () => 'now()' })
  usedAt!: Date;
}

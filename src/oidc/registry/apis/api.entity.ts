import { Column, Entity, Index, PrimaryGeneratedColumn } from 'typeorm';

/** A service that accepts Monban's access tokens. */
@Entity('oidc_apis')
@Index('oidc_apis_by_age', ['createdAt', 'id'])
export class ApiEntity {
  @PrimaryGeneratedColumn('uuid')
  id!: string;

  @Index('oidc_apis_identifier_key', { unique: true })
  @Column('text')
  identifier!: string;

  @Column('text')
  name!: string;

  @Column('text', { array: true })
  scopes!: string[];

  @Column('text', { name: 'signing_alg' })
  signingAlg!: string;

  @Column('timestamptz', { name: 'created_at', default: () => 'now()' })
  createdAt!: Date;
}

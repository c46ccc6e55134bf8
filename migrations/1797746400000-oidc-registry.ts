import type { MigrationInterface, QueryRunner } from 'typeorm';

/** OpenID Connect clients and APIs, and the algorithms that they need keys for. */
export class OidcRegistry1797746400000 implements MigrationInterface {
  readonly name = 'OidcRegistry1797746400000';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE monban.oidc_clients (
        client_id     text PRIMARY KEY,
        metadata      jsonb NOT NULL,
        sealed_secret text,
        list_id       uuid NOT NULL DEFAULT gen_random_uuid(),
        created_at    timestamptz NOT NULL DEFAULT now()
      );
      CREATE INDEX oidc_clients_by_age ON monban.oidc_clients (created_at, list_id);

      CREATE TABLE monban.oidc_apis (
        id          uuid PRIMARY KEY DEFAULT gen_random_uuid(),
        identifier  text NOT NULL,
        name        text NOT NULL,
        scopes      text[] NOT NULL,
        signing_alg text NOT NULL,
        created_at  timestamptz NOT NULL DEFAULT now()
      );
      CREATE UNIQUE INDEX oidc_apis_identifier_key ON monban.oidc_apis (identifier);
      CREATE INDEX oidc_apis_by_age ON monban.oidc_apis (created_at, id);

      CREATE TABLE monban.demanded_algorithms (
        algorithm text PRIMARY KEY
      );
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(`
      DELETE FROM monban.signing_keys WHERE algorithm IN ('RSA-OAEP-256', 'ECDH-ES');
      DROP TABLE monban.demanded_algorithms, monban.oidc_apis, monban.oidc_clients;
    `);
  }
}

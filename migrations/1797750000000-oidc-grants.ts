import type { MigrationInterface, QueryRunner } from 'typeorm';

/** What users have granted to clients, the codes and tokens for it, and whom a logout is owed. */
export class OidcGrants1797750000000 implements MigrationInterface {
  readonly name = 'OidcGrants1797750000000';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE monban.oidc_consents (
        user_id    uuid CONSTRAINT oidc_consents_user_fk REFERENCES monban.users ON DELETE CASCADE,
        client_id  text CONSTRAINT oidc_consents_client_fk REFERENCES monban.oidc_clients ON DELETE CASCADE,
        audience   text,
        scopes     text[] NOT NULL,
        granted_at timestamptz NOT NULL DEFAULT now(),
        used_at    timestamptz NOT NULL DEFAULT now(),
        PRIMARY KEY (user_id, client_id, audience)
      );
      CREATE INDEX oidc_consents_by_client ON monban.oidc_consents (client_id);

      CREATE TABLE monban.oidc_grants (
        id                uuid PRIMARY KEY,
        user_id           uuid NOT NULL CONSTRAINT oidc_grants_user_fk REFERENCES monban.users ON DELETE CASCADE,
        client_id         text NOT NULL CONSTRAINT oidc_grants_client_fk REFERENCES monban.oidc_clients ON DELETE CASCADE,
        session_id        uuid NOT NULL,
        tenant_id         uuid,
        audience          text,
        scopes            text[] NOT NULL,
        amr               text[] NOT NULL,
        signed_in_at      timestamptz NOT NULL,
        refresh_salt      text,
        refresh_jkt       text,
        refresh_counter   integer NOT NULL DEFAULT 0,
        delivered_counter integer NOT NULL DEFAULT 0,
        reissued_counter  integer NOT NULL DEFAULT 0,
        rotations         jsonb NOT NULL DEFAULT '[]',
        created_at        timestamptz NOT NULL DEFAULT now(),
        expires_at        timestamptz NOT NULL
      );
      CREATE INDEX oidc_grants_by_user ON monban.oidc_grants (user_id);
      CREATE INDEX oidc_grants_by_client ON monban.oidc_grants (client_id);

      CREATE TABLE monban.oidc_records (
        kind        text,
        hash        text,
        client_id   text CONSTRAINT oidc_records_client_fk REFERENCES monban.oidc_clients ON DELETE CASCADE,
        payload     text NOT NULL,
        is_consumed boolean NOT NULL DEFAULT false,
        expires_at  timestamptz NOT NULL,
        PRIMARY KEY (kind, hash)
      );
      CREATE INDEX oidc_records_by_client ON monban.oidc_records (client_id) WHERE client_id IS NOT NULL;
      CREATE INDEX oidc_records_by_expiry ON monban.oidc_records (expires_at);

      CREATE TABLE monban.oidc_visits (
        session_id uuid,
        client_id  text CONSTRAINT oidc_visits_client_fk REFERENCES monban.oidc_clients ON DELETE CASCADE,
        user_id    uuid NOT NULL,
        due_at     timestamptz,
        attempts   integer NOT NULL DEFAULT 0,
        PRIMARY KEY (session_id, client_id)
      );
      CREATE INDEX oidc_visits_by_user ON monban.oidc_visits (user_id);
      CREATE INDEX oidc_visits_by_due ON monban.oidc_visits (due_at) WHERE due_at IS NOT NULL;
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(
      'DROP TABLE monban.oidc_visits, monban.oidc_records, monban.oidc_grants, monban.oidc_consents',
    );
  }
}

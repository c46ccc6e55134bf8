import type { MigrationInterface, QueryRunner } from 'typeorm';

/** Accounts at outside providers, the ID tokens that were exchanged, and cut-offs for their tokens. */
export class Federation1797742800000 implements MigrationInterface {
  readonly name = 'Federation1797742800000';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE monban.identities (
        id         uuid PRIMARY KEY DEFAULT gen_random_uuid(),
        provider   text NOT NULL,
        subject    text NOT NULL,
        user_id    uuid NOT NULL CONSTRAINT identities_user_fk REFERENCES monban.users ON DELETE CASCADE,
        is_linked  boolean NOT NULL DEFAULT true,
        tenant_id  uuid CONSTRAINT identities_tenant_fk REFERENCES monban.tenants ON DELETE SET NULL,
        claims_at  double precision NOT NULL DEFAULT 0,
        created_at timestamptz NOT NULL DEFAULT now()
      );
      CREATE UNIQUE INDEX identities_subject_key ON monban.identities (provider, subject);
      CREATE UNIQUE INDEX identities_user_key ON monban.identities (user_id, provider) WHERE is_linked;
      CREATE INDEX identities_by_user ON monban.identities (user_id);

      CREATE TABLE monban.spent_id_tokens (
        hash       text PRIMARY KEY,
        expires_at timestamptz NOT NULL
      );

      CREATE TABLE monban.cutoffs (
        user_id   uuid CONSTRAINT cutoffs_user_fk REFERENCES monban.users ON DELETE CASCADE,
        tenant_id uuid,
        at        timestamptz NOT NULL,
        reason    text NOT NULL,
        PRIMARY KEY (user_id, tenant_id)
      );
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE monban.cutoffs, monban.spent_id_tokens, monban.identities');
  }
}

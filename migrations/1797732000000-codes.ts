import type { MigrationInterface, QueryRunner } from 'typeorm';

/** Mailed codes and links, and sign-ups that wait behind an earlier one for the same address. */
export class Codes1797732000000 implements MigrationInterface {
  readonly name = 'Codes1797732000000';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE monban.challenges (
        slot           text PRIMARY KEY,
        purpose        text NOT NULL,
        user_id        uuid CONSTRAINT challenges_user_fk REFERENCES monban.users ON DELETE CASCADE,
        email          text,
        password_epoch integer,
        new_email      text,
        token_hash     text,
        code_hash      text,
        attempts_left  integer NOT NULL,
        expires_at     timestamptz NOT NULL
      );
      CREATE UNIQUE INDEX challenges_token_key ON monban.challenges (token_hash);
      CREATE INDEX challenges_by_user ON monban.challenges (user_id);

      CREATE TABLE monban.rival_signups (
        user_id       uuid PRIMARY KEY CONSTRAINT rival_signups_user_fk REFERENCES monban.users ON DELETE CASCADE,
        password_hash text NOT NULL,
        profile       jsonb NOT NULL,
        expires_at    timestamptz NOT NULL
      );
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE monban.rival_signups, monban.challenges');
  }
}

import type { MigrationInterface, QueryRunner } from 'typeorm';

/** Authenticator apps, passkeys, recovery codes, and sign-ins that wait for one of them. */
export class SecondFactors1797760800000 implements MigrationInterface {
  readonly name = 'SecondFactors1797760800000';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      ALTER TABLE monban.tenants ADD require_mfa boolean NOT NULL DEFAULT false;

      CREATE TABLE monban.totp_secrets (
        user_id      uuid CONSTRAINT totp_secrets_user_fk REFERENCES monban.users ON DELETE CASCADE,
        is_confirmed boolean,
        sealed       text NOT NULL,
        last_step    integer NOT NULL DEFAULT 0,
        created_at   timestamptz NOT NULL DEFAULT now(),
        PRIMARY KEY (user_id, is_confirmed)
      );

      CREATE TABLE monban.recovery_codes (
        user_id uuid CONSTRAINT recovery_codes_user_fk REFERENCES monban.users ON DELETE CASCADE,
        hash    text,
        PRIMARY KEY (user_id, hash)
      );

      CREATE TABLE monban.passkeys (
        id            uuid PRIMARY KEY DEFAULT gen_random_uuid(),
        user_id       uuid NOT NULL CONSTRAINT passkeys_user_fk REFERENCES monban.users ON DELETE CASCADE,
        credential_id text NOT NULL,
        public_key    bytea NOT NULL,
        counter       bigint NOT NULL,
        transports    text[] NOT NULL,
        name          text NOT NULL,
        created_at    timestamptz NOT NULL DEFAULT now(),
        last_used_at  timestamptz
      );
      CREATE UNIQUE INDEX passkeys_credential_key ON monban.passkeys (credential_id);
      CREATE INDEX passkeys_by_user ON monban.passkeys (user_id);

      CREATE TABLE monban.spent_passkey_challenges (
        nonce      text PRIMARY KEY,
        expires_at timestamptz NOT NULL
      );

      CREATE TABLE monban.mfa_challenges (
        hash           text PRIMARY KEY,
        user_id        uuid NOT NULL CONSTRAINT mfa_challenges_user_fk REFERENCES monban.users ON DELETE CASCADE,
        email          text,
        password_epoch integer NOT NULL,
        amr            text[] NOT NULL,
        tenant_id      uuid,
        session_id     uuid,
        device_id      text,
        provider       text,
        enrol          boolean NOT NULL,
        attempts_left  integer NOT NULL,
        expires_at     timestamptz NOT NULL
      );
      CREATE INDEX mfa_challenges_by_user ON monban.mfa_challenges (user_id);
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(`
      DROP TABLE monban.mfa_challenges, monban.spent_passkey_challenges, monban.passkeys,
        monban.recovery_codes, monban.totp_secrets;
      ALTER TABLE monban.tenants DROP require_mfa;
    `);
  }
}

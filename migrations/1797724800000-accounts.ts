import type { MigrationInterface, QueryRunner } from 'typeorm';

/** Users, tenants, licences, sessions, signing keys, attempt counters and the audit log. */
export class Accounts1797724800000 implements MigrationInterface {
  readonly name = 'Accounts1797724800000';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE monban.users (
        id              uuid PRIMARY KEY DEFAULT gen_random_uuid(),
        email           text,
        email_verified  boolean NOT NULL DEFAULT false,
        username        text,
        display_name    text NOT NULL,
        first_name      text,
        last_name       text,
        department      text,
        phone_number    text,
        locale          text NOT NULL DEFAULT 'en',
        timezone        text NOT NULL DEFAULT 'UTC',
        is_active       boolean NOT NULL DEFAULT true,
        is_system_admin boolean NOT NULL DEFAULT false,
        origin          text NOT NULL,
        created_at      timestamptz NOT NULL DEFAULT now(),
        last_login_at   timestamptz
      );
      CREATE UNIQUE INDEX users_email_key ON monban.users (email);
      CREATE UNIQUE INDEX users_username_key ON monban.users (username);
      CREATE INDEX users_system_admins ON monban.users (id) WHERE is_system_admin;

      CREATE TABLE monban.credentials (
        id             uuid PRIMARY KEY DEFAULT gen_random_uuid(),
        user_id        uuid NOT NULL CONSTRAINT credentials_user_fk REFERENCES monban.users ON DELETE CASCADE,
        password_hash  text,
        password_epoch integer NOT NULL DEFAULT 0
      );
      CREATE UNIQUE INDEX credentials_user_key ON monban.credentials (user_id);

      CREATE TABLE monban.tenants (
        id         uuid PRIMARY KEY DEFAULT gen_random_uuid(),
        slug       text NOT NULL,
        name       text NOT NULL,
        plan       text NOT NULL DEFAULT 'free',
        status     text NOT NULL DEFAULT 'active',
        limits     jsonb NOT NULL DEFAULT '{}',
        features   jsonb NOT NULL DEFAULT '{}',
        created_at timestamptz NOT NULL DEFAULT now()
      );
      CREATE UNIQUE INDEX tenants_slug_key ON monban.tenants (slug);

      CREATE TABLE monban.memberships (
        tenant_id  uuid CONSTRAINT memberships_tenant_fk REFERENCES monban.tenants ON DELETE CASCADE,
        user_id    uuid CONSTRAINT memberships_user_fk REFERENCES monban.users ON DELETE CASCADE,
        role       text NOT NULL,
        created_at timestamptz NOT NULL DEFAULT now(),
        PRIMARY KEY (tenant_id, user_id)
      );
      CREATE INDEX memberships_by_user ON monban.memberships (user_id);

      CREATE TABLE monban.licenses (
        id             uuid PRIMARY KEY DEFAULT gen_random_uuid(),
        user_id        uuid CONSTRAINT licenses_user_fk REFERENCES monban.users ON DELETE CASCADE,
        tenant_id      uuid CONSTRAINT licenses_tenant_fk REFERENCES monban.tenants ON DELETE CASCADE,
        application_id text NOT NULL,
        tier           text NOT NULL,
        features       jsonb NOT NULL DEFAULT '[]',
        granted_at     timestamptz NOT NULL DEFAULT now(),
        expires_at     timestamptz,
        CONSTRAINT licenses_one_subject CHECK (num_nonnulls(user_id, tenant_id) = 1)
      );
      CREATE INDEX licenses_by_user ON monban.licenses (user_id);
      CREATE INDEX licenses_by_tenant ON monban.licenses (tenant_id);

      -- Spare room on each page, and no index on what a refresh changes, keep updates in place.
      CREATE TABLE monban.sessions (
        id                uuid PRIMARY KEY,
        user_id           uuid NOT NULL CONSTRAINT sessions_user_fk REFERENCES monban.users ON DELETE CASCADE,
        tenant_id         uuid,
        barred_tenants    uuid[] NOT NULL DEFAULT '{}',
        scope             text NOT NULL,
        amr               text[] NOT NULL,
        device_id         text,
        user_agent        text,
        masked_ip         text,
        cookie_hash       text,
        refresh_hash      text,
        refresh_recipe    json,
        refresh_counter   integer NOT NULL DEFAULT 0,
        delivered_counter integer NOT NULL DEFAULT 0,
        reissued_counter  integer NOT NULL DEFAULT 0,
        rotations         jsonb NOT NULL DEFAULT '[]',
        created_at        timestamptz NOT NULL DEFAULT now(),
        last_seen_at      timestamptz NOT NULL DEFAULT now(),
        idle_expires_at   timestamptz NOT NULL,
        expires_at        timestamptz NOT NULL,
        ended_at          timestamptz,
        end_reason        text
      ) WITH (fillfactor = 80);
      CREATE INDEX sessions_by_user ON monban.sessions (user_id);

      CREATE TABLE monban.signing_keys (
        kid           text PRIMARY KEY,
        algorithm     text NOT NULL,
        source        text NOT NULL,
        public_jwk    jsonb,
        sealed_secret text,
        created_at    timestamptz NOT NULL DEFAULT now(),
        activates_at  timestamptz NOT NULL DEFAULT now(),
        retires_at    timestamptz,
        expires_at    timestamptz,
        withdrawn_at  timestamptz
      );

      CREATE TABLE monban.counters (
        key        text PRIMARY KEY,
        hits       integer NOT NULL,
        expires_at timestamptz NOT NULL
      );

      -- No foreign keys: the trail outlives the users, tenants and sessions that it names.
      CREATE TABLE monban.audit_events (
        id           bigserial PRIMARY KEY,
        at           timestamptz NOT NULL DEFAULT now(),
        type         text NOT NULL,
        outcome      text NOT NULL,
        reason       text,
        user_id      uuid,
        actor_id     uuid,
        tenant_id    uuid,
        session_id   uuid,
        auth_method  text NOT NULL,
        request_id   text,
        user_agent   text,
        masked_email text,
        email_hash   text,
        masked_ip    text,
        ip_hash      text,
        details      jsonb NOT NULL DEFAULT '{}'
      );
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(`
      DROP TABLE monban.audit_events, monban.counters, monban.signing_keys, monban.sessions,
        monban.licenses, monban.memberships, monban.tenants, monban.credentials, monban.users
    `);
  }
}

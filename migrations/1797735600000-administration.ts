import type { MigrationInterface, QueryRunner } from 'typeorm';

/** Invitations, user attributes, and the indexes behind the lists and searches. */
export class Administration1797735600000 implements MigrationInterface {
  readonly name = 'Administration1797735600000';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE monban.invitations (
        id         uuid PRIMARY KEY DEFAULT gen_random_uuid(),
        tenant_id  uuid NOT NULL CONSTRAINT invitations_tenant_fk REFERENCES monban.tenants ON DELETE CASCADE,
        email      text NOT NULL,
        role       text NOT NULL,
        invited_by uuid NOT NULL CONSTRAINT invitations_sender_fk REFERENCES monban.users ON DELETE CASCADE,
        token_hash text NOT NULL,
        created_at timestamptz NOT NULL DEFAULT now(),
        expires_at timestamptz NOT NULL
      );
      CREATE UNIQUE INDEX invitations_token_key ON monban.invitations (token_hash);
      CREATE UNIQUE INDEX invitations_email_key ON monban.invitations (email, tenant_id);
      CREATE INDEX invitations_by_sender ON monban.invitations (invited_by);
      CREATE INDEX invitations_by_age ON monban.invitations (tenant_id, created_at, id);

      -- The "C" collation serves a prefix match, whatever the collation of the database.
      ALTER TABLE monban.users ADD attributes jsonb NOT NULL DEFAULT '{}';
      CREATE INDEX users_by_age ON monban.users (created_at, id);
      CREATE INDEX users_email_prefix ON monban.users (email COLLATE "C", id);
      CREATE INDEX users_username_prefix ON monban.users (username COLLATE "C", id);
      CREATE INDEX users_name_prefix ON monban.users (lower(display_name) COLLATE "C", id);

      ALTER TABLE monban.tenants ADD named_after uuid;
      CREATE INDEX tenants_by_age ON monban.tenants (created_at, id);
      CREATE INDEX tenants_slug_prefix ON monban.tenants (slug COLLATE "C");
      CREATE INDEX tenants_name_prefix ON monban.tenants (lower(name) COLLATE "C");
      CREATE INDEX memberships_by_age ON monban.memberships (tenant_id, created_at, user_id);
      CREATE INDEX licenses_by_age ON monban.licenses (granted_at, id);
      CREATE INDEX licenses_by_application ON monban.licenses (application_id, granted_at, id);

      -- Most rows are refreshes. They enter the first three indexes, and none of the partial ones.
      CREATE INDEX audit_events_by_time ON monban.audit_events (at, id);
      CREATE INDEX audit_events_by_user ON monban.audit_events (user_id, at, id);
      CREATE INDEX audit_events_by_tenant ON monban.audit_events (tenant_id, at, id);
      CREATE INDEX audit_events_by_type ON monban.audit_events (type, at, id)
        WHERE type <> 'refresh';
      CREATE INDEX audit_events_by_other_actor ON monban.audit_events (actor_id, at, id)
        WHERE actor_id IS NOT NULL AND actor_id IS DISTINCT FROM user_id;
      CREATE INDEX audit_events_by_bare_email ON monban.audit_events (email_hash)
        WHERE user_id IS NULL;
      ALTER TABLE monban.audit_events ADD address_owner_id uuid;
      CREATE INDEX audit_events_by_address_owner ON monban.audit_events (address_owner_id)
        WHERE address_owner_id IS NOT NULL;
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(`
      DROP INDEX monban.audit_events_by_bare_email, monban.audit_events_by_other_actor,
        monban.audit_events_by_type, monban.audit_events_by_tenant, monban.audit_events_by_user,
        monban.audit_events_by_time, monban.licenses_by_application, monban.licenses_by_age,
        monban.memberships_by_age, monban.tenants_name_prefix, monban.tenants_slug_prefix,
        monban.tenants_by_age, monban.users_name_prefix, monban.users_username_prefix,
        monban.users_email_prefix, monban.users_by_age;
      ALTER TABLE monban.audit_events DROP address_owner_id;
      ALTER TABLE monban.tenants DROP named_after;
      ALTER TABLE monban.users DROP attributes;
      DROP TABLE monban.invitations;
    `);
  }
}

import type { MigrationInterface, QueryRunner } from 'typeorm';

const TABLE = `
  CREATE TABLE monban.revocations (
    kind    text,
    subject text,
    state   jsonb NOT NULL,
    xid     bigint NOT NULL,
    at      timestamptz NOT NULL,
    PRIMARY KEY (kind, subject)
  );
  CREATE INDEX revocations_by_xid ON monban.revocations (xid);

  ALTER TABLE monban.sessions ADD outlived_until timestamptz;
  ALTER TABLE monban.oidc_records ADD jti uuid;

  -- The row that a fact is about is locked by then, so the last to commit has the last word.
  CREATE FUNCTION monban.publish(text, text, jsonb) RETURNS void LANGUAGE sql AS $$
    INSERT INTO monban.revocations
    VALUES ($1, $2, $3, pg_current_xact_id()::text::bigint, clock_timestamp())
    ON CONFLICT (kind, subject) DO UPDATE
    SET state = excluded.state, xid = excluded.xid, at = excluded.at $$;

  -- Something new has no tokens yet. It is news only if the feed still says that it is gone.
  CREATE FUNCTION monban.is_published(text, text) RETURNS boolean LANGUAGE sql AS $$
    SELECT EXISTS (SELECT FROM monban.revocations WHERE kind = $1 AND subject = $2) $$`;

/** For each table: what its trigger function does, and the events that call it. `NEW` is null in a delete. */
const TRIGGERS: Record<string, { body: string; on: Record<string, string> }> = {
  sessions: {
    body: `PERFORM monban.publish('session', OLD.id::text, jsonb_build_object(
      'ended', TG_OP = 'DELETE' OR NEW.ended_at IS NOT NULL OR NEW.idle_expires_at <= now(),
      'endsAt', CASE WHEN NEW.idle_expires_at < NEW.outlived_until
        THEN date_part('epoch', NEW.idle_expires_at) END,
      'minRefreshCounter', coalesce(NEW.reissued_counter, 0),
      'barredTenants', coalesce(array_remove(NEW.barred_tenants, NEW.tenant_id), '{}')))`,
    on: {
      UPDATE: `OLD.ended_at IS DISTINCT FROM NEW.ended_at
        OR OLD.reissued_counter <> NEW.reissued_counter
        OR OLD.barred_tenants <> NEW.barred_tenants
        OR (OLD.tenant_id IS DISTINCT FROM NEW.tenant_id AND NEW.barred_tenants <> '{}')
        OR OLD.outlived_until IS DISTINCT FROM NEW.outlived_until
        OR (OLD.idle_expires_at <> NEW.idle_expires_at
          AND least(OLD.idle_expires_at, NEW.idle_expires_at) <= greatest(NEW.outlived_until, now()))`,
      DELETE: 'OLD.ended_at IS NULL AND OLD.idle_expires_at > now()',
    },
  },

  // A deleted client's tokens are revoked one by one, and are far fewer than its grants.
  oidc_grants: {
    body: `PERFORM monban.publish('grant', OLD.id::text, jsonb_build_object(
        'ended', TG_OP = 'DELETE', 'minRefreshCounter', coalesce(NEW.reissued_counter, 0)))
      FROM monban.oidc_clients WHERE client_id = OLD.client_id`,
    on: {
      UPDATE: 'OLD.reissued_counter <> NEW.reissued_counter',
      DELETE: `current_setting('monban.purging', true) IS DISTINCT FROM 'on'`,
    },
  },

  oidc_records: {
    body: `PERFORM monban.publish('token', OLD.jti::text, '{}')`,
    on: { DELETE: 'OLD.jti IS NOT NULL AND OLD.expires_at > now()' },
  },

  users: {
    body: `PERFORM monban.publish('user', OLD.id::text, jsonb_build_object(
      'active', NEW.is_active IS TRUE, 'systemAdmin', NEW.is_system_admin IS TRUE))`,
    on: {
      UPDATE: 'OLD.is_active <> NEW.is_active OR OLD.is_system_admin <> NEW.is_system_admin',
      DELETE: 'true',
    },
  },

  // One fact covers all the members of a deleted tenant.
  memberships: {
    body: `PERFORM monban.publish('member', id || '/' || coalesce(NEW.user_id, OLD.user_id),
        jsonb_build_object('role', NEW.role))
      FROM monban.tenants WHERE id = coalesce(NEW.tenant_id, OLD.tenant_id)`,
    on: {
      INSERT: `monban.is_published('member', NEW.tenant_id || '/' || NEW.user_id)`,
      UPDATE: 'OLD.role <> NEW.role',
      DELETE: 'true',
    },
  },

  tenants: {
    body: `PERFORM monban.publish('tenant', OLD.id::text, jsonb_build_object(
      'status', coalesce(NEW.status, 'deleted'), 'requireMfa', NEW.require_mfa IS TRUE))`,
    on: {
      UPDATE: 'OLD.status <> NEW.status OR OLD.require_mfa <> NEW.require_mfa',
      DELETE: 'true',
    },
  },

  oidc_clients: {
    body: `PERFORM monban.publish('client', coalesce(NEW.client_id, OLD.client_id), jsonb_build_object(
      'deleted', TG_OP = 'DELETE', 'audiences', coalesce(NEW.metadata->'audiences', '[]')))`,
    on: {
      INSERT: `monban.is_published('client', NEW.client_id)`,
      UPDATE: `OLD.metadata->'audiences' IS DISTINCT FROM NEW.metadata->'audiences'`,
      DELETE: 'true',
    },
  },

  oidc_apis: {
    body: `PERFORM monban.publish('api', coalesce(NEW.identifier, OLD.identifier),
      jsonb_build_object('deleted', TG_OP = 'DELETE'))`,
    on: { INSERT: `monban.is_published('api', NEW.identifier)`, DELETE: 'true' },
  },

  signing_keys: {
    body: `PERFORM monban.publish('key', OLD.kid, '{}')`,
    on: { UPDATE: 'OLD.withdrawn_at IS NULL AND NEW.withdrawn_at IS NOT NULL' },
  },
};

/** What other services must know to refuse a token. Triggers write it, so no cascade is forgotten. */
export class Revocations1797762600000 implements MigrationInterface {
  readonly name = 'Revocations1797762600000';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(TABLE);
    for (const [table, { body, on }] of Object.entries(TRIGGERS)) {
      await runner.query(`
        CREATE FUNCTION monban.publish_${table}() RETURNS trigger LANGUAGE plpgsql
        AS $$ BEGIN ${body}; RETURN NULL; END $$`);
      for (const [event, condition] of Object.entries(on)) {
        await runner.query(`
          CREATE TRIGGER publish_${event} AFTER ${event} ON monban.${table}
          FOR EACH ROW WHEN (${condition}) EXECUTE FUNCTION monban.publish_${table}()`);
      }
    }
  }

  async down(runner: QueryRunner): Promise<void> {
    const functions = Object.keys(TRIGGERS).map((table) => `monban.publish_${table}`);
    await runner.query(`
      DROP FUNCTION ${functions.join(', ')}, monban.publish, monban.is_published CASCADE;
      ALTER TABLE monban.oidc_records DROP jti;
      ALTER TABLE monban.sessions DROP outlived_until;
      DROP TABLE monban.revocations`);
  }
}

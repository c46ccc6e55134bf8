import type { MigrationInterface, QueryRunner } from 'typeorm';

/** Seals over the audit log, and indexes for its search. A server seals the events already there. */
export class AuditSeals1797764400000 implements MigrationInterface {
  readonly name = 'AuditSeals1797764400000';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE monban.audit_chain (
        id   smallint PRIMARY KEY,
        head text
      );
      INSERT INTO monban.audit_chain (id) VALUES (1);

      CREATE TABLE monban.audit_seals (
        number       integer PRIMARY KEY,
        mac          text NOT NULL,
        previous_mac text NOT NULL,
        first_id     bigint NOT NULL,
        last_id      bigint NOT NULL,
        first_at     timestamptz(3) NOT NULL,
        last_at      timestamptz(3) NOT NULL,
        count        integer NOT NULL,
        digest       text NOT NULL,
        key_id       text NOT NULL,
        sealed_at    timestamptz(3) NOT NULL
      );
      CREATE INDEX audit_seals_by_last_id ON monban.audit_seals (last_id);

      CREATE TABLE monban.audit_tags (
        event_id    bigint PRIMARY KEY,
        tag         text NOT NULL,
        fingerprint text
      );

      CREATE INDEX audit_events_by_email ON monban.audit_events (email_hash)
        WHERE email_hash IS NOT NULL;
      CREATE INDEX audit_events_by_ip ON monban.audit_events (ip_hash) WHERE ip_hash IS NOT NULL;
      CREATE INDEX audit_events_by_session ON monban.audit_events (session_id)
        WHERE session_id IS NOT NULL;
      DROP INDEX monban.audit_events_by_bare_email;
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE INDEX audit_events_by_bare_email ON monban.audit_events (email_hash)
        WHERE user_id IS NULL;
      DROP INDEX monban.audit_events_by_session, monban.audit_events_by_ip,
        monban.audit_events_by_email;
      DROP TABLE monban.audit_tags, monban.audit_seals, monban.audit_chain;
    `);
  }
}

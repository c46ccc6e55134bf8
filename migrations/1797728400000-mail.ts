import type { MigrationInterface, QueryRunner } from 'typeorm';

export class Mail1797728400000 implements MigrationInterface {
  readonly name = 'Mail1797728400000';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE monban.mail_outbox (
        id         uuid PRIMARY KEY,
        user_id    uuid CONSTRAINT mail_outbox_user_fk REFERENCES monban.users ON DELETE CASCADE,
        topic      text,
        sealed     text NOT NULL,
        attempts   integer NOT NULL DEFAULT 0,
        due_at     timestamptz NOT NULL DEFAULT now(),
        expires_at timestamptz NOT NULL
      );
      CREATE INDEX mail_outbox_by_user ON monban.mail_outbox (user_id);
      CREATE INDEX mail_outbox_by_topic ON monban.mail_outbox (topic);
      CREATE INDEX mail_outbox_due ON monban.mail_outbox (due_at);
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE monban.mail_outbox');
  }
}

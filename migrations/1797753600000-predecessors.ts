import type { MigrationInterface, QueryRunner } from 'typeorm';

/** The sessions that a browser held before its latest sign-in. */
export class Predecessors1797753600000 implements MigrationInterface {
  readonly name = 'Predecessors1797753600000';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(
      `ALTER TABLE monban.sessions ADD COLUMN predecessors uuid[] NOT NULL DEFAULT '{}'`,
    );
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('ALTER TABLE monban.sessions DROP COLUMN predecessors');
  }
}

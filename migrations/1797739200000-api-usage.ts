import type { MigrationInterface, QueryRunner } from 'typeorm';

export class ApiUsage1797739200000 implements MigrationInterface {
  readonly name = 'ApiUsage1797739200000';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE monban.api_usage (
        tenant_id  uuid PRIMARY KEY,
        leased     integer NOT NULL,
        last_block integer NOT NULL,
        ends_at    timestamptz NOT NULL
      );
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE monban.api_usage');
  }
}

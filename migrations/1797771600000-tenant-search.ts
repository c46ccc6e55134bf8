import type { MigrationInterface, QueryRunner } from 'typeorm';

/** A search of tenants reads its pages straight off these indexes, so they end with the id. */
export class TenantSearch1797771600000 implements MigrationInterface {
  readonly name = 'TenantSearch1797771600000';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      DROP INDEX monban.tenants_slug_prefix, monban.tenants_name_prefix;
      CREATE INDEX tenants_slug_prefix ON monban.tenants (slug COLLATE "C", id);
      CREATE INDEX tenants_name_prefix ON monban.tenants (lower(name) COLLATE "C", id);
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(`
      DROP INDEX monban.tenants_slug_prefix, monban.tenants_name_prefix;
      CREATE INDEX tenants_slug_prefix ON monban.tenants (slug COLLATE "C");
      CREATE INDEX tenants_name_prefix ON monban.tenants (lower(name) COLLATE "C");
    `);
  }
}

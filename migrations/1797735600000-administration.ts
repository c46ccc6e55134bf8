import type { MigrationInterface } from 'typeorm';

export class Administration1797735600000 implements MigrationInterface {
  readonly name = 'Administration1797735600000';

  async up(): Promise<void> {}

  async down(): Promise<void> {}
}

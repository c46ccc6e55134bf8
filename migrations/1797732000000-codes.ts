import type { MigrationInterface } from 'typeorm';

export class Codes1797732000000 implements MigrationInterface {
  readonly name = 'Codes1797732000000';

  async up(): Promise<void> {}

  async down(): Promise<void> {}
}

import { Get } from '@nestjs/common';
import { ApiProperty, ApiTags } from '@nestjs/swagger';
import { Public } from '../context/index.js';
import { Batcher, Database, sql } from '../database/index.js';
import { Answers, MonbanController } from '../http/index.js';

class Health {
  @ApiProperty({ enum: ['ok'] }) status!: 'ok';
}

@ApiTags('Service')
@MonbanController('auth')
export class HealthController {
  private readonly pings = new Batcher<void, unknown>(() => this.db.rows(sql`SELECT 1`));

  constructor(private readonly db: Database) {}

  @Get('health')
  @Public({ ignoreCredentials: true })
  @Answers(200, 'Check that the server can reach its database; 503 if not', Health)
  async check(): Promise<Health> {
    await this.pings.call();
    return { status: 'ok' };
  }
}

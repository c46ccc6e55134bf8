import { Get, type OnModuleDestroy } from '@nestjs/common';
import { ApiProperty, ApiTags } from '@nestjs/swagger';
import { Public } from '../context/index.js';
import { Batcher, Database, sql } from '../database/index.js';
import { Answers, MonbanController, MonbanError } from '../http/index.js';

class Health {
  @ApiProperty({ enum: ['ok'] }) status!: 'ok';
}

@ApiTags('Service')
@MonbanController('auth')
export class HealthController implements OnModuleDestroy {
  private readonly pings = new Batcher<void, unknown>(() => this.db.rows(sql`SELECT 1`));
  private isStopping = false;

  constructor(private readonly db: Database) {}

  @Get('health')
  @Public({ ignoreCredentials: true })
  @Answers(200, 'Check that the server can reach its database; 503 if not', Health)
  async check(): Promise<Health> {
    await this.pings.call();
    return { status: 'ok' };
  }

  /** A restart would not bring the database back, so this does not ask it. */
  @Get('health/live')
  @Public({ ignoreCredentials: true })
  @Answers(200, 'Check that the process answers, whatever the state of its database', Health)
  live(): Health {
    return { status: 'ok' };
  }

  @Get('health/ready')
  @Public({ ignoreCredentials: true })
  @Answers(200, 'Check that the server has its database and is not stopping; 503 if not', Health)
  async ready(): Promise<Health> {
    const health = await this.check();
    if (this.isStopping) throw new MonbanError('unavailable', { retryAfter: 1 });
    return health;
  }

  onModuleDestroy(): void {
    this.isStopping = true;
  }
}

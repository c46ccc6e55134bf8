import { ApiProperty } from '@nestjs/swagger';
import {
  ChoiceField,
  CursorField,
  DEFAULT_LIMIT,
  IpField,
  LimitField,
  TextField,
  Time,
  TimeField,
  UuidField,
} from '../../http/index.js';
import { IdentifierField } from '../../users/index.js';

export const INTERVAL_SECONDS = { hour: 3600, day: 86_400 };
type Interval = keyof typeof INTERVAL_SECONDS;

const optional = true;

class AuditRange {
  @TimeField({ optional, description: 'Included' }) from?: string;
  @TimeField({ optional, description: 'Not included' }) to?: string;
  @UuidField({ optional }) tenantId?: string;
}

export class AuditQuery extends AuditRange {
  @TextField(200, { optional }) type?: string;
  @ChoiceField(['success', 'failure'], { optional }) outcome?: string;
  @TextField(200, { optional }) reason?: string;
  @UuidField({ optional }) userId?: string;
  @UuidField({ optional }) actorId?: string;
  @UuidField({ optional }) sessionId?: string;
  @ChoiceField(['jwt', 'session'], { optional }) authMethod?: string;
  @TextField(128, { optional }) requestId?: string;
  @IdentifierField({ optional, description: 'The whole address' }) email?: string;
  @IpField({ optional }) ip?: string;
  @LimitField() limit: number = DEFAULT_LIMIT;
  @CursorField('bigint') cursor?: string;

  @ChoiceField(['json', 'csv'], {
    optional,
    description: 'csv has every match, whatever the limit',
  })
  format?: string;
}

export class StatsQuery extends AuditRange {
  @ChoiceField(Object.keys(INTERVAL_SECONDS), { optional, description: 'day if left out' })
  interval?: Interval;
}

class SignInBucket {
  @Time({ description: 'The start of the hour or day, in UTC' }) at!: string;
  @ApiProperty() signIns!: number;
  @ApiProperty() failures!: number;
}

export class SignInStats {
  @ApiProperty({ enum: Object.keys(INTERVAL_SECONDS) }) interval!: Interval;
  @ApiProperty({ type: [SignInBucket], description: 'Oldest first, with no gaps' })
  buckets!: SignInBucket[];
}

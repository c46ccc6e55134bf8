import { ApiProperty } from '@nestjs/swagger';
import { CurrentSession } from '../context/index.js';
import { Id, Maybe, Time } from '../http/index.js';

export class DeviceSession extends CurrentSession {
  @ApiProperty({ description: 'Whether this request was made with it' }) current!: boolean;
  @Id({ nullable: true }) tenantId!: string | null;
  @Maybe() deviceId!: string | null;
  @Maybe() userAgent!: string | null;
  @Maybe({ description: 'The network that it was opened from' }) ip!: string | null;
  @Time() lastSeenAt!: string;
}

export class Revoked {
  @ApiProperty({ description: 'How many sessions were ended' }) revoked!: number;
}

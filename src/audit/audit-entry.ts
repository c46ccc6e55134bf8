import { ApiProperty } from '@nestjs/swagger';
import { Id, Maybe, Time } from '../http/index.js';

/** A recorded event, as admins read it. */
export class AuditEntry {
  @ApiProperty() id!: string;
  @Time() at!: string;
  @ApiProperty() type!: string;
  @ApiProperty({ enum: ['success', 'failure'] }) outcome!: 'success' | 'failure';
  @Maybe() reason!: string | null;
  @Id({ nullable: true }) userId!: string | null;
  @Id({ nullable: true }) actorId!: string | null;
  @Id({ nullable: true }) tenantId!: string | null;
  @Id({ nullable: true }) sessionId!: string | null;
  @ApiProperty() authMethod!: string;
  @Maybe() requestId!: string | null;
  @Maybe({ description: 'Masked' }) email!: string | null;
  @Maybe({ description: 'Masked' }) ip!: string | null;
  @Maybe() userAgent!: string | null;
  @ApiProperty({ type: Object }) details!: Record<string, unknown>;
}

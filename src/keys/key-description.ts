import { ApiProperty } from '@nestjs/swagger';
import { SIGNING_ALGORITHMS, type SigningAlgorithm } from '../config/index.js';
import { Time } from '../http/index.js';

const KEY_STATUSES = ['next', 'active', 'retired', 'expired', 'withdrawn'] as const;
export type KeyStatus = (typeof KEY_STATUSES)[number];

export class KeyDescription {
  @ApiProperty() kid!: string;
  @ApiProperty({ enum: SIGNING_ALGORITHMS }) algorithm!: SigningAlgorithm;
  @ApiProperty({ enum: ['generated', 'file'] }) source!: 'generated' | 'file';
  @ApiProperty({ enum: KEY_STATUSES }) status!: KeyStatus;
  @Time() createdAt!: string;
  @Time({ nullable: true, description: 'When it began to sign' }) activatedAt!: string | null;
  @Time({ nullable: true, description: 'When it stopped signing' }) retiredAt!: string | null;
  @Time({ nullable: true, description: 'When it stops verifying' }) expiresAt!: string | null;
}

import { ApiProperty } from '@nestjs/swagger';
import { Time } from '../http/index.js';
import { KEY_ALGORITHMS, type KeyAlgorithm } from './algorithms.js';

const KEY_STATUSES = ['next', 'active', 'retired', 'expired', 'withdrawn'] as const;
export type KeyStatus = (typeof KEY_STATUSES)[number];

export class KeyDescription {
  @ApiProperty() kid!: string;
  @ApiProperty({ enum: KEY_ALGORITHMS }) algorithm!: KeyAlgorithm;
  @ApiProperty({ enum: ['sig', 'enc'] }) use!: 'sig' | 'enc';
  @ApiProperty({ enum: ['generated', 'file'] }) source!: 'generated' | 'file';
  @ApiProperty({ enum: KEY_STATUSES }) status!: KeyStatus;
  @Time() createdAt!: string;
  @Time({ nullable: true, description: 'When it began to sign' }) activatedAt!: string | null;
  @Time({ nullable: true, description: 'When it stopped signing' }) retiredAt!: string | null;
  @Time({ nullable: true, description: 'When it stops verifying' }) expiresAt!: string | null;
}

import { ApiProperty } from '@nestjs/swagger';
import { type Tier, TIERS } from '../config/index.js';
import { Id, Maybe, Time } from '../http/index.js';

export class User {
  @Id() userId!: string;
  /** The user's credential record. */
  @Id() systemUserId!: string;
  @Maybe() email!: string | null;
  @ApiProperty() emailVerified!: boolean;
  @Maybe() username!: string | null;
  @ApiProperty() displayName!: string;
  @Maybe() firstName!: string | null;
  @Maybe() lastName!: string | null;
  @Maybe() department!: string | null;
  @Maybe() phoneNumber!: string | null;
  @ApiProperty() locale!: string;
  @ApiProperty() timezone!: string;
  @ApiProperty() isActive!: boolean;
  @Time() createdAt!: string;
  @Time({ nullable: true }) lastLoginAt!: string | null;
}

export class TenantLimits {
  @ApiProperty({ description: 'Requests a minute' }) apiRateLimit!: number;
  @ApiProperty() maxStorageGb!: number;
  @ApiProperty() maxUsers!: number;
}

export class Tenant {
  @Id() tenantId!: string;
  @ApiProperty() slug!: string;
  @ApiProperty() tenantName!: string;
  @ApiProperty({ enum: TIERS }) plan!: Tier;
  @ApiProperty({ enum: ['active', 'suspended'] }) status!: 'active' | 'suspended';
  @ApiProperty({ description: 'Whether members need a second factor' }) requireMfa!: boolean;
  @ApiProperty() limits!: TenantLimits;
  @ApiProperty({ type: 'object', additionalProperties: { type: 'boolean' } })
  features!: Record<string, boolean>;
}

export class License {
  @Id() id!: string;
  @ApiProperty({ enum: ['USER', 'TENANT'] }) subjectType!: 'USER' | 'TENANT';
  @Id() subjectId!: string;
  @ApiProperty() applicationId!: string;
  @ApiProperty({ enum: TIERS }) tier!: Tier;
  @ApiProperty({ type: [String] }) features!: string[];
  @Time() grantedAt!: string;
  @Time({ nullable: true }) expiresAt!: string | null;
}

export class CurrentSession {
  @Id() id!: string;
  @ApiProperty({ type: [String], description: 'How the user signed in' }) amr!: string[];
  @Time() createdAt!: string;
  @Time({ description: 'When it ends unless it is used' }) idleExpiresAt!: string;
  @Time({ description: 'When it ends however much it is used' }) expiresAt!: string;
}

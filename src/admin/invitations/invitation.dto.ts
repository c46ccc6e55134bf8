import { ApiProperty, ApiPropertyOptional } from '@nestjs/swagger';
import { NewPasswordField } from '../../auth/index.js';
import { TENANT_ROLES, type TenantRole } from '../../context/index.js';
import { ChoiceField, TextField, TokenField } from '../../http/index.js';
import { EmailField, LocaleField, NAME_LENGTH, UsernameField } from '../../users/index.js';

export class InvitationRequest {
  @EmailField() email!: string;

  @ChoiceField(TENANT_ROLES, { optional: true, description: 'ROLE_USER if left out' })
  role?: TenantRole;

  @LocaleField({ optional: true, description: 'For someone without an account; yours if left out' })
  locale?: string;
}

export class InvitationToken {
  @TokenField() token!: string;
}

/** All but the token is for someone who has no account yet. */
export class Acceptance extends InvitationToken {
  @NewPasswordField({ nullable: true }) password?: string | null;
  @UsernameField({ nullable: true }) username?: string | null;
  @TextField(NAME_LENGTH, { nullable: true }) displayName?: string | null;
  @LocaleField({ optional: true }) locale?: string;
}

export class InvitationPreview {
  @ApiProperty({ description: 'If false, there is nothing else' }) valid!: boolean;
  @ApiPropertyOptional() tenantName?: string;
  @ApiPropertyOptional() email?: string;
  @ApiPropertyOptional({ enum: TENANT_ROLES }) role?: TenantRole;
  @ApiPropertyOptional({ description: 'Whether to sign in, or to choose a password' })
  hasAccount?: boolean;
}

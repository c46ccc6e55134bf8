import { ApiProperty, ApiPropertyOptional } from '@nestjs/swagger';
import {
  CurrentSession,
  License,
  type Principal,
  type Role,
  ROLES,
  Tenant,
  User,
} from '../context/index.js';
import { TextField, TokenField, UuidField } from '../http/index.js';

export class Me {
  @ApiProperty() user!: User;
  @ApiProperty({ type: Tenant, nullable: true }) currentTenant!: Tenant | null;
  @ApiProperty({ enum: ROLES, isArray: true }) roles!: Role[];
  @ApiProperty({ type: [License] }) licenses!: License[];
  @ApiProperty() session!: CurrentSession;
}

export const meOf = ({ user, tenant, roles, licenses, session }: Principal): Me => ({
  user,
  currentTenant: tenant,
  roles,
  licenses,
  session,
});

export class Tokens {
  @ApiProperty() accessToken!: string;
  @ApiPropertyOptional({ description: 'As auth.refresh.inBody allows' }) refreshToken?: string;
  @ApiProperty({ description: 'Seconds' }) expiresIn!: number;
}

export class Auth extends Me {
  @ApiProperty() csrfToken!: string;
  @ApiProperty({ type: Tokens, nullable: true, description: 'null in session mode' })
  tokens!: Tokens | null;
  @ApiProperty({ description: 'Seconds until the session ends, unless it is used or refreshed' })
  sessionEndsIn!: number;
}

export class CsrfToken {
  @ApiProperty() csrfToken!: string;
}

export class LogoutRequest {
  @TokenField({ nullable: true, description: 'In place of the cookie' })
  refreshToken?: string | null;
}

export class RefreshRequest extends LogoutRequest {
  @TextField(256, { nullable: true, description: 'A part of "account admin api"' })
  scope?: string | null;

  @TextField(256, { nullable: true, description: 'Must be the client that signed in' })
  clientId?: string | null;
}

export class TenantSwitch {
  @UuidField() tenantId!: string;
}

import { ApiProperty, ApiPropertyOptional } from '@nestjs/swagger';
import { NewPasswordField } from '../../auth/index.js';
import { TENANT_ROLES, type TenantRole, User } from '../../context/index.js';
import {
  BooleanField,
  ChoiceField,
  CursorField,
  RecordField,
  SearchQuery,
  TextField,
  UuidField,
} from '../../http/index.js';
import { TenantWithRole } from '../../tenants/index.js';
import { EmailField, NAME_LENGTH, ProfileChanges } from '../../users/index.js';

/** They come along in every page of users. */
const ATTRIBUTES_BYTES = 16 * 1024;

export class AdminUser extends User {
  @ApiPropertyOptional({ description: 'Shown to system admins' }) isSystemAdmin?: boolean;

  @ApiPropertyOptional({ type: Object, description: 'Shown to system admins' })
  attributes?: Record<string, unknown>;
}

export class AdminUserDetail extends AdminUser {
  @ApiProperty({ type: [TenantWithRole] }) memberships!: TenantWithRole[];
}

export class UserQuery extends SearchQuery {
  @CursorField('uuid', 'match') override cursor?: string = undefined;
}

class UserFields extends ProfileChanges {
  @TextField(NAME_LENGTH, { nullable: true }) department?: string | null;
  @BooleanField({ optional: true }) emailVerified?: boolean;
  @BooleanField({ optional: true }) isActive?: boolean;
  @BooleanField({ optional: true }) isSystemAdmin?: boolean;
  @NewPasswordField({ optional: true }) password?: string;

  @RecordField(
    (attributes) => Buffer.byteLength(JSON.stringify(attributes)) <= ATTRIBUTES_BYTES,
    'an object of at most 16 KB',
    { optional: true, description: 'Free-form, and replaced as a whole' },
  )
  attributes?: Record<string, unknown>;
}

export class UserEdit extends UserFields {
  @EmailField({ optional: true }) email?: string;
}

export class UserCreation extends UserFields {
  @EmailField() email!: string;
  @UuidField({ nullable: true, description: 'A tenant to add the user to' }) tenantId?:
    string | null;
  @ChoiceField(TENANT_ROLES, { optional: true, description: 'ROLE_USER if left out' })
  role?: TenantRole;
}

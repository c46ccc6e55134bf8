import { TextField, UuidField } from '../../http/index.js';
import { IdentifierField } from '../../users/index.js';
import { NewPasswordField, PasswordField } from './password-fields.js';

/** What every way of signing in may add. */
export class SignInChoices {
  @UuidField({ nullable: true, description: 'The tenant to start in' })
  tenantId?: string | null;

  @TextField(128, { nullable: true, description: 'Labels the session in the device list' })
  deviceId?: string | null;
}

export class LoginRequest extends SignInChoices {
  @IdentifierField({ optional: true }) usernameOrEmail?: string;
  @IdentifierField({ optional: true, description: 'In place of usernameOrEmail' }) email?: string;
  @IdentifierField({ optional: true, description: 'In place of usernameOrEmail' })
  username?: string;
  @PasswordField() password!: string;
}

export class PasswordChange {
  @PasswordField() currentPassword!: string;
  @NewPasswordField() newPassword!: string;
}

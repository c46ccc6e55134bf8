import { NewPasswordField } from '../../auth/index.js';
import { TextField } from '../../http/index.js';
import { EmailField, LocaleField, NAME_LENGTH, UsernameField } from '../../users/index.js';

export class SignupRequest {
  @EmailField() email!: string;
  @NewPasswordField() password!: string;
  @UsernameField({ nullable: true }) username?: string | null;
  @TextField(NAME_LENGTH, { nullable: true }) displayName?: string | null;
  @TextField(NAME_LENGTH, { nullable: true }) tenantName?: string | null;
  @LocaleField({ optional: true }) locale?: string;
}

import { PasswordField } from '../../auth/index.js';
import { TokenField } from '../../http/index.js';
import { EmailField } from '../../users/index.js';
import { CodeField } from '../challenges/code-field.js';

export class AddressChange {
  @EmailField({ optional: true }) email?: string;
  @EmailField({ optional: true, description: 'In place of email' }) newEmail?: string;
  @PasswordField({ nullable: true, description: 'Needed unless you signed in recently' })
  password?: string | null;
}

export class AddressConfirmation {
  @CodeField({ optional: true }) otpCode?: string | number;
  @CodeField({ optional: true, description: 'In place of otpCode' }) code?: string | number;
  @TokenField({ optional: true, description: "The link's token, in place of a code" })
  token?: string;
}

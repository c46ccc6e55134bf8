import { ApiProperty } from '@nestjs/swagger';
import { NewPasswordField } from '../../auth/index.js';
import { TokenField } from '../../http/index.js';
import { EmailField } from '../../users/index.js';

export class ResetRequest {
  @EmailField() email!: string;
}

export class ResetLink {
  @TokenField({ description: "A reset or set-up link's token, or a resetToken" }) token!: string;
}

export class PasswordReset extends ResetLink {
  @NewPasswordField() newPassword!: string;
}

export class Validity {
  @ApiProperty() valid!: boolean;
}

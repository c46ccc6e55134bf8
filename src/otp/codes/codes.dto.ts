import { ApiProperty } from '@nestjs/swagger';
import { PasswordField, SignInChoices } from '../../auth/index.js';
import { Field, type FieldOptions, TokenField } from '../../http/index.js';
import { EmailField } from '../../users/index.js';
import { CodeField } from '../challenges/code-field.js';
import { CODE_PURPOSES, type CodePurpose } from '../challenges/purposes.js';

const PurposeField = (options?: FieldOptions) =>
  Field(
    {
      schema: { type: String, enum: [...CODE_PURPOSES] },
      accepts: (value) => CODE_PURPOSES.includes(value as CodePurpose),
      expected: `one of ${CODE_PURPOSES.join(', ')}`,
    },
    options,
  );

export class CodeRequest {
  @EmailField() email!: string;
  @PurposeField() purpose!: CodePurpose;
}

export class CodeSent {
  @ApiProperty({ description: 'Seconds for which the code and link last' }) expiresIn!: number;
  @ApiProperty({ description: 'Seconds until another may be sent' }) resendAfter!: number;
}

export class VerifyChoices extends SignInChoices {
  @PasswordField({ nullable: true, description: 'Shows that you are the one who signed up' })
  password?: string | null;
}

export class CodeVerification extends VerifyChoices {
  @EmailField() email!: string;
  @PurposeField() purpose!: CodePurpose;
  @CodeField({ optional: true }) otpCode?: string | number;
  @CodeField({ optional: true, description: 'In place of otpCode' }) code?: string | number;
}

export class LinkVerification extends VerifyChoices {
  @TokenField() token!: string;
  @PurposeField({ nullable: true, description: 'Refuses a link that is for something else' })
  purpose?: CodePurpose | null;
}

export class Verified {
  @ApiProperty() verified!: boolean;
}

export class ResetToken {
  @ApiProperty({ description: 'For POST /auth/password-reset' }) resetToken!: string;
}

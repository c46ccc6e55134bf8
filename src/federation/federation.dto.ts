import { ApiProperty } from '@nestjs/swagger';
import { PasswordField, SignInChoices } from '../auth/index.js';
import { ChoiceField, TextField, Time, TokenField } from '../http/index.js';

const NONCE = { nullable: true, description: 'Needed if the token has one' };
/** It travels in a cookie, which holds 4 KB. */
const ReturnField = () =>
  TextField(1500, { optional: true, description: 'On this origin or one in cors.origins' });

export interface IdTokenProof {
  idToken: string;
  nonce?: string | null;
}

export class TokenExchange extends SignInChoices implements IdTokenProof {
  @TokenField() idToken!: string;
  @TokenField(NONCE) nonce?: string | null;
}

export class RedirectStart {
  @ReturnField() returnTo?: string;
}

export class SignInStart extends RedirectStart {
  @ChoiceField(['login'], { optional: true, description: 'Has the provider ask the user again' })
  prompt?: 'login';
}

export class LinkStart extends RedirectStart {
  @PasswordField({ optional: true, description: 'Unless the sign-in is recent' }) password?: string;
}

export class TokenLink implements IdTokenProof {
  @TokenField() idToken!: string;
  @TokenField(NONCE) nonce?: string | null;
  @PasswordField({ optional: true, description: 'Unless the sign-in is recent' }) password?: string;
}

export class Redirect {
  @ApiProperty({ description: 'Send the browser here' }) url!: string;
}

export class ProviderLabel {
  @ApiProperty() name!: string;
  @ApiProperty() label!: string;
}

export class LinkedProvider extends ProviderLabel {
  @Time({ nullable: true }) linkedAt!: string | null;
}

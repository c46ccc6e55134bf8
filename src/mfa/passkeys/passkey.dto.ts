import { ApiProperty } from '@nestjs/swagger';
import type { AuthenticationResponseJSON } from '@simplewebauthn/server';
import { SignInChoices } from '../../auth/index.js';
import { MfaTokenField, PasskeyField } from '../fields.js';

export class PasskeyRequest {
  @MfaTokenField({ nullable: true }) mfaToken?: string | null;
}

export class PasskeySignIn extends SignInChoices {
  @PasskeyField() passkey!: AuthenticationResponseJSON;
}

export class PasskeyOptions {
  @ApiProperty({ type: Object, description: 'For navigator.credentials, in their JSON form' })
  options!: object;
}

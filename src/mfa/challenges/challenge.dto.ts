import type { AuthenticationResponseJSON } from '@simplewebauthn/server';
import { ApiPropertyOptional } from '@nestjs/swagger';
import { Auth } from '../../auth/index.js';
import { FactorCodeField, MfaTokenField, PasskeyField } from '../fields.js';

export class SecondStep {
  @MfaTokenField() mfaToken!: string;
  @FactorCodeField({ optional: true }) code?: string | number;
  @PasskeyField({ optional: true, description: 'In place of code' })
  passkey?: AuthenticationResponseJSON;
}

export class SecondStepAuth extends Auth {
  @ApiPropertyOptional({ type: [String], description: 'After a first enrolment' })
  recoveryCodes?: string[];
}

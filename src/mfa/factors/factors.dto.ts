import { ApiProperty, ApiPropertyOptional } from '@nestjs/swagger';
import type { RegistrationResponseJSON } from '@simplewebauthn/server';
import { PasswordField } from '../../auth/index.js';
import { Id, TextField, Time } from '../../http/index.js';
import { FactorCodeField, MfaTokenField, PasskeyField } from '../fields.js';

class TotpFactor {
  @Time() createdAt!: string;
}

class PasskeyFactor {
  @Id() id!: string;
  @ApiProperty() name!: string;
  @Time() createdAt!: string;
  @Time({ nullable: true }) lastUsedAt!: string | null;
}

export class FactorOverview {
  @ApiProperty({ type: TotpFactor, nullable: true }) totp!: TotpFactor | null;
  @ApiProperty({ type: [PasskeyFactor] }) passkeys!: PasskeyFactor[];
  @ApiProperty() recoveryCodesLeft!: number;
}

export class FactorChange {
  @PasswordField({ nullable: true, description: 'Needed unless the sign-in is recent' })
  password?: string | null;
}

export class EnrolmentStart extends FactorChange {
  @MfaTokenField({ nullable: true }) mfaToken?: string | null;
}

export class TotpConfirmation {
  @FactorCodeField() code!: string | number;
  @MfaTokenField({ nullable: true }) mfaToken?: string | null;
}

export class PasskeyRegistration {
  @PasskeyField() passkey!: RegistrationResponseJSON;
  @TextField(100, { nullable: true }) name?: string | null;
  @MfaTokenField({ nullable: true }) mfaToken?: string | null;
}

export class TotpSetup {
  @ApiProperty({ description: 'Base32, for typing' }) secret!: string;
  @ApiProperty({ description: 'otpauth:, for a QR code' }) uri!: string;
}

export class NewRecoveryCodes {
  @ApiProperty({ type: [String], description: 'Shown only once' }) recoveryCodes!: string[];
}

export class NewPasskey {
  @Id() id!: string;
  @ApiProperty() name!: string;
  @ApiPropertyOptional({ type: [String], description: 'With the first factor' })
  recoveryCodes?: string[];
}

import { isObject } from 'class-validator';
import {
  Field,
  type FieldOptions,
  matching,
  RecordField,
  TokenField,
  withoutSeparators,
} from '../http/index.js';

const isCodeText = matching(/^[a-z\d]{6,32}$/);
const isCodeNumber = (value: unknown) => typeof value === 'number' && /^\d{1,6}$/.test(`${value}`);

/** An app's code or a recovery code as people paste or type it. What can be neither uses no attempt. */
export const FactorCodeField = (options?: FieldOptions) =>
  Field(
    {
      schema: { type: String, example: '123456' },
      normalise: (text) => withoutSeparators(text).toLowerCase(),
      accepts: (value) => isCodeText(value) || isCodeNumber(value),
      expected: 'the six digits in the app, or a recovery code',
    },
    options,
  );

/** A JSON number has lost its leading zeros. */
export const asText = (code: string | number): string => String(code).padStart(6, '0');

export const MfaTokenField = (options?: FieldOptions) =>
  TokenField({ description: 'From the mfa_required error', ...options });

/** WebAuthn allows 1,023 bytes. */
const isCredentialId = matching(/^[\w-]{1,1364}$/);

export const PasskeyField = (options?: FieldOptions) =>
  RecordField(
    ({ id, response }) => isCredentialId(id) && isObject(response),
    'a PublicKeyCredential as JSON',
    options,
  );

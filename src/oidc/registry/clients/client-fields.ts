import { createPublicKey, type JsonWebKey } from 'node:crypto';
import { isObject } from 'class-validator';
import { Field, type FieldOptions, matching, RecordField } from '../../../http/index.js';
import { isScopeToken, ListField } from '../fields.js';

/** RFC 7518, section 3.3. */
const MIN_RSA_BITS = 2048;
const MAX_KEYS = 20;
const PRIVATE_MEMBERS = ['d', 'p', 'q', 'dp', 'dq', 'qi', 'oth', 'k', 'priv'];

/** It needs no escaping in a path, and is no longer than a router takes there. */
export const isClientId = matching(/^[\w-][\w.~:@-]{0,99}$/);

const isOneWord = matching(/^[^\s\p{C}]{1,2000}$/u);

/** Addresses are matched exactly, so a wildcard would only look as if it worked. */
function isAddress(value: unknown): boolean {
  const url = isOneWord(value) ? URL.parse(value) : null;
  return url !== null && !url.host.includes('*') && !url.username && !url.password;
}

function isPublicKey(jwk: unknown): boolean {
  if (!isObject<JsonWebKey>(jwk) || PRIVATE_MEMBERS.some((member) => member in jwk)) return false;
  try {
    const { asymmetricKeyDetails } = createPublicKey({ key: jwk, format: 'jwk' });
    return (asymmetricKeyDetails?.modulusLength ?? MIN_RSA_BITS) >= MIN_RSA_BITS;
  } catch {
    return false;
  }
}

export const ClientIdField = (options: FieldOptions) =>
  Field(
    {
      schema: { type: String },
      accepts: isClientId,
      expected: '1 to 100 letters, digits or any of _ - . ~ : @',
    },
    options,
  );

export const ClientSecretField = (options: FieldOptions) =>
  Field(
    {
      schema: { type: String },
      accepts: matching(/^[\x20-\x7e]{16,512}$/),
      expected: '16 to 512 printable ASCII characters',
    },
    options,
  );

export const AddressField = (options: FieldOptions) =>
  Field(
    {
      schema: { type: String, format: 'uri' },
      normalise: (text) => text.trim() || null,
      accepts: isAddress,
      expected: 'a full URL, without a wildcard or a password',
    },
    options,
  );

export const AddressesField = (options: FieldOptions) =>
  ListField(isAddress, 'full URLs, without a wildcard or a password', options);

export const ScopeField = (options: FieldOptions) =>
  Field(
    {
      schema: { type: String, example: 'openid profile email' },
      normalise: (text) => [...new Set(text.trim().split(/ +/))].join(' '),
      accepts: (value) => typeof value === 'string' && value.split(' ').every(isScopeToken),
      expected: 'scope names with spaces between them',
    },
    options,
  );

export const KeySetField = (options: FieldOptions) =>
  RecordField(
    ({ keys }) =>
      Array.isArray(keys) && keys.length > 0 && keys.length <= MAX_KEYS && keys.every(isPublicKey),
    `a key set with 1 to ${MAX_KEYS} public keys and no private ones; RSA needs ${MIN_RSA_BITS} bits`,
    options,
  );

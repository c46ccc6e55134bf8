import {
  createPrivateKey,
  createPublicKey,
  createSecretKey,
  type JsonWebKey,
  type KeyObject,
} from 'node:crypto';
import { calculateJwkThumbprint } from 'jose';
import type { SigningAlgorithm } from '../config/index.js';
import { generateKey as generateJwk } from '../jose/index.js';
import type { KeyAlgorithm } from './algorithms.js';

/** A key by itself, without its place in the rotation. */
export interface KeyMaterial<Algorithm extends KeyAlgorithm = SigningAlgorithm> {
  kid: string;
  algorithm: Algorithm;
  /** The private, the shared or, for a key that only verifies, the public key. */
  key: KeyObject;
}

const CURVES: Record<string, string> = {
  ES256: 'prime256v1',
  ES384: 'secp384r1',
  ES512: 'secp521r1',
};
/** RFC 7518, section 3.3. */
const MIN_RSA_BITS = 2048;

/** RFC 7518, section 3.2: a shared key is at least as long as the hash. */
const sharedKeyBytes = (algorithm: SigningAlgorithm) => Number(algorithm.slice(2)) / 8;

export function suits(key: KeyObject, algorithm: SigningAlgorithm): boolean {
  const { namedCurve, modulusLength = 0 } = key.asymmetricKeyDetails ?? {};
  if (algorithm.startsWith('HS')) return (key.symmetricKeySize ?? 0) >= sharedKeyBytes(algorithm);
  if (algorithm.startsWith('ES')) return namedCurve === CURVES[algorithm];
  return key.asymmetricKeyType === 'rsa' && modulusLength >= MIN_RSA_BITS;
}

export function keyFromJwk(jwk: JsonWebKey): KeyObject {
  if (jwk.kty === 'oct') return createSecretKey(Buffer.from(jwk.k ?? '', 'base64url'));
  return (jwk.d ? createPrivateKey : createPublicKey)({ key: jwk, format: 'jwk' });
}

export const verifyingHalfOf = (key: KeyObject): KeyObject =>
  key.type === 'private' ? createPublicKey(key) : key;

/** `null` for a shared key, which has nothing to publish. */
export const publicJwkOf = (key: KeyObject): JsonWebKey | null =>
  key.type === 'secret' ? null : verifyingHalfOf(key).export({ format: 'jwk' });

/** The RFC 7638 thumbprint, so that every instance gives one key the same name. */
export const thumbprintOf = (key: KeyObject): Promise<string> =>
  calculateJwkThumbprint(verifyingHalfOf(key).export({ format: 'jwk' }));

export async function generateKey(algorithm: KeyAlgorithm): Promise<KeyMaterial<KeyAlgorithm>> {
  const { privateJwk } = await generateJwk(algorithm);
  return { kid: privateJwk.kid, algorithm, key: keyFromJwk({ ...privateJwk }) };
}

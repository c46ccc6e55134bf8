import { createHash } from 'node:crypto';
import {
  calculateJwkThumbprint,
  CompactEncrypt,
  CompactSign,
  exportJWK,
  generateKeyPair,
  generateSecret,
} from 'jose';
import {
  type Algorithm,
  assertAllowed,
  assertContentEncryption,
  type ContentEncryption,
  isContentEncryption,
  type KeyManagementAlgorithm,
  keyKindsOf,
  type SignatureAlgorithm,
  useOf,
} from './algorithms.js';
import { JoseError, toJoseError } from './jose.error.js';
import { type Jwk, materialOf, publicJwkOf, suits } from './jwks.js';
import { secretAsJwk } from './key-choice.js';

/** An object is written as JSON, and text as UTF-8. */
export type Payload = object | string | Uint8Array;
export type Key = Jwk | string | Uint8Array;

interface Options<Alg> {
  /** The key's own `alg` by default. */
  alg?: Alg;
  header?: Record<string, unknown>;
}

const bytesOf = (payload: Payload): Uint8Array =>
  ArrayBuffer.isView(payload)
    ? (payload as Uint8Array)
    : new TextEncoder().encode(typeof payload === 'string' ? payload : JSON.stringify(payload));

const jwkOf = (key: Key): Jwk =>
  typeof key === 'string' || ArrayBuffer.isView(key) ? secretAsJwk(key) : key;

function assertSuits(jwk: Jwk, header: { alg: Algorithm; enc?: string }): void {
  if (!suits(jwk, header))
    throw new JoseError('key_not_found', `The key is not one for ${header.alg}`);
}

const rethrow = (error: unknown): never => {
  throw toJoseError(error);
};

/** Makes a compact JWS. The claims are taken as they are: add `exp` yourself. */
export async function sign(
  payload: Payload,
  key: Key,
  options: Options<SignatureAlgorithm> = {},
): Promise<string> {
  const jwk = jwkOf(key);
  const alg = options.alg ?? jwk.alg ?? (jwk.kty === 'oct' ? 'HS256' : '');
  assertAllowed(alg, 'sig');
  assertSuits(jwk, { alg });
  // RFC 7518, section 3.2. Each Base64url character holds six bits.
  if (jwk.k !== undefined && jwk.k.length * 6 < Number(alg.slice(2))) {
    throw new JoseError('key_not_found', `A secret for ${alg} has at least ${alg.slice(2)} bits`);
  }
  return new CompactSign(bytesOf(payload))
    .setProtectedHeader({ kid: jwk.kid, ...options.header, alg })
    .sign(materialOf(jwk, 'private'))
    .catch(rethrow);
}

/** Makes a compact JWE, with A256GCM unless told otherwise. To nest, pass a JWS and the header `cty: 'JWT'`. */
export async function encrypt(
  payload: Payload,
  key: Key,
  options: Options<KeyManagementAlgorithm> & { enc?: ContentEncryption } = {},
): Promise<string> {
  const jwk = jwkOf(key);
  const own = isContentEncryption(jwk.alg) ? { alg: 'dir', enc: jwk.alg } : { alg: jwk.alg };
  const { alg = own.alg ?? (jwk.kty === 'oct' ? 'dir' : ''), enc = own.enc ?? 'A256GCM' } = options;
  assertAllowed(alg, 'enc');
  assertContentEncryption(enc);
  assertSuits(jwk, { alg, enc });
  return new CompactEncrypt(bytesOf(payload))
    .setProtectedHeader({ kid: jwk.kid, ...options.header, alg, enc })
    .encrypt(materialOf(jwk, 'public'))
    .catch(rethrow);
}

/** A new key, named by its RFC 7638 thumbprint. A shared key has no `publicJwk`; one for `dir` fits A256GCM. */
export async function generateKey(
  alg: Algorithm,
): Promise<{ privateJwk: Jwk & { kid: string }; publicJwk?: Jwk }> {
  const use = useOf(alg);
  assertAllowed(alg, use);
  const isShared = keyKindsOf(alg).includes('oct');
  const key = isShared
    ? await generateSecret(alg === 'dir' ? 'A256GCM' : alg, { extractable: true })
    : (await generateKeyPair(alg, { extractable: true })).privateKey;
  const material = await exportJWK(key);
  const privateJwk = { ...material, kid: await calculateJwkThumbprint(material), alg, use };
  return isShared ? { privateJwk } : { privateJwk, publicJwk: publicJwkOf(privateJwk) };
}

/** OpenID Connect Core, section 3.1.3.6: the left half of the hash that the ID token's `alg` uses. */
function halfHash(value: string, alg: SignatureAlgorithm): string {
  assertAllowed(alg, 'sig');
  const digest = createHash(alg.startsWith('Ed') ? 'sha512' : `sha${alg.slice(2)}`)
    .update(value)
    .digest();
  return digest.subarray(0, digest.length / 2).toString('base64url');
}

/** The `at_hash` claim of an ID token signed with `alg`. */
export const atHash = (accessToken: string, alg: SignatureAlgorithm = 'RS256'): string =>
  halfHash(accessToken, alg);

/** The `c_hash` claim of an ID token signed with `alg`. */
export const cHash = (code: string, alg: SignatureAlgorithm = 'RS256'): string =>
  halfHash(code, alg);

import { createPublicKey } from 'node:crypto';
import { base64url } from 'jose';
import { type Algorithm, useOf } from './algorithms.js';
import type { JoseHeader } from './compact.js';
import { JoseError } from './jose.error.js';
import { type Jwk, type JwksInput, parseJwks, suits } from './jwks.js';

export interface Keys {
  /** Verify signatures. */
  publicJwks?: JwksInput;
  /** Decrypt. Shared (`oct`) keys here also verify. */
  privateJwks?: JwksInput;
  /** A shared key without an id, for HMAC, AES key wrap and `dir`. Text is taken as UTF-8. */
  secret?: Uint8Array | string;
}

const keysIn = (input?: JwksInput) => (input ? parseJwks(input).keys : []);

const DER_SEQUENCE = 0x30;

function isDerKey(key: Buffer, type: 'spki' | 'pkcs1'): boolean {
  try {
    return key[0] === DER_SEQUENCE && Boolean(createPublicKey({ key, format: 'der', type }));
  } catch {
    return false;
  }
}

/** As PEM, as a JWK, or as DER, raw or in Base64. */
function isKeyMaterial(secret: Buffer): boolean {
  const text = secret.toString();
  return (
    /-----BEGIN |"kty"\s*:/.test(text) ||
    [secret, Buffer.from(text, 'base64')].some(
      (der) => isDerKey(der, 'spki') || isDerKey(der, 'pkcs1'),
    )
  );
}

export function secretAsJwk(secret: Uint8Array | string): Jwk {
  if (isKeyMaterial(Buffer.from(secret))) {
    throw new JoseError(
      'algorithm_not_allowed',
      'A PEM, DER or JWK key is never used as a shared secret',
    );
  }
  return { kty: 'oct', k: base64url.encode(secret) };
}

/**
 * The keys that may open a token: those with its `kid`, or without one all that suit its algorithm.
 * Keys that the token itself offers (`jwk`, `jku`, `x5u`, `x5c`) are never looked at.
 */
export function candidatesFor(
  header: JoseHeader & { alg: Algorithm },
  keys: Keys,
): [Jwk, ...Jwk[]] {
  const own = keysIn(keys.privateJwks);
  const pool =
    useOf(header.alg) === 'sig'
      ? [...keysIn(keys.publicJwks), ...own.filter(({ kty }) => kty === 'oct')]
      : own.filter(({ kty, d }) => kty === 'oct' || d);
  const suitable = pool.filter((jwk) => suits(jwk, header));
  const named = suitable.filter(({ kid }) => header.kid === undefined || kid === header.kid);

  // The secret answers to any `kid`, but never stands in for one that is missing from a key set.
  const mayUseSecret =
    suits({ kty: 'oct' }, header) &&
    (header.kid === undefined || pool.every(({ kty }) => kty !== 'oct'));
  const [first, ...rest] =
    keys.secret?.length && mayUseSecret ? [...named, secretAsJwk(keys.secret)] : named;
  if (first) return [first, ...rest];
  throw new JoseError(
    'key_not_found',
    header.kid === undefined
      ? `No key suits ${header.alg}`
      : `No ${header.alg} key has the token's kid`,
  );
}

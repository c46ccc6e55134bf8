import type { JWK } from 'jose';
import { type Algorithm, keyKindsOf, useOf } from './algorithms.js';
import { claimsIn, isObject, type JoseHeader } from './compact.js';
import { JoseError } from './jose.error.js';

export type Jwk = JWK;

export interface Jwks {
  keys: Jwk[];
}

/** A key set, a list of keys or one key, parsed or as JSON. */
export type JwksInput = Jwks | Jwk[] | Jwk | string;

/** RFC 7517, section 5: an entry that is not a key is passed over, and does not spoil the set. */
export function parseJwks(input: JwksInput): Jwks {
  const given: unknown =
    typeof input === 'string' ? claimsIn(new TextEncoder().encode(input)) : input;
  const entries = isObject(given) ? (given.keys ?? (given.kty && [given])) : given;
  if (!Array.isArray(entries))
    throw new JoseError('malformed', 'A key set is an object with a list of keys');
  return {
    keys: entries.filter((entry): entry is Jwk => isObject(entry) && typeof entry.kty === 'string'),
  };
}

/** The half of a key pair that may be published. */
export function publicJwkOf(jwk: Jwk): Jwk {
  if (jwk.kty === 'oct') throw new TypeError('A shared key has no public half');
  const { d, p, q, dp, dq, qi, oth, priv, key_ops, ...publicHalf } = jwk;
  return publicHalf;
}

const OPERATIONS = { sig: /^(sign|verify)$/, enc: /crypt$|wrapKey$|^derive/ };

/** The key's type must fit, so an RSA or EC key can never become an HMAC secret. */
export function suits(
  jwk: Jwk,
  { alg, enc }: Pick<JoseHeader, 'enc'> & { alg: Algorithm },
): boolean {
  const use = useOf(alg);
  const isOfKind = keyKindsOf(alg).includes(jwk.crv ? `${jwk.kty}/${jwk.crv}` : `${jwk.kty}`);
  // RFC 7520, section 5.6: a key for `dir` names the content encryption as its algorithm.
  const isForAlgorithm = !jwk.alg || jwk.alg === alg || (alg === 'dir' && jwk.alg === enc);
  const isForUse =
    (jwk.use ?? use) === use &&
    (!Array.isArray(jwk.key_ops) || jwk.key_ops.some((op) => OPERATIONS[use].test(op)));
  return isOfKind && isForAlgorithm && isForUse;
}

const imported = { public: new WeakMap<Jwk, Jwk>(), private: new WeakMap<Jwk, Jwk>() };

/** Bare key material. `jose` freezes a JWK and caches its import, so it gets one lasting copy. */
export function materialOf(jwk: Jwk, half: 'public' | 'private'): Jwk {
  let material = imported[half].get(jwk);
  if (!material) {
    const { alg, use, key_ops, ...bare } =
      half === 'public' && jwk.kty !== 'oct' ? publicJwkOf(jwk) : jwk;
    imported[half].set(jwk, (material = bare));
  }
  return material;
}

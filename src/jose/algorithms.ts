import { JoseError } from './jose.error.js';

/** The keys that an algorithm takes, as `kty` or `kty/crv`. */
type KeyKinds = readonly string[];

const RSA = ['RSA'];
const SHARED = ['oct'];
const AGREEMENT = ['EC/P-256', 'EC/P-384', 'EC/P-521', 'OKP/X25519'];

// prettier-ignore
const SIGNATURE = {
  HS256: SHARED, HS384: SHARED, HS512: SHARED,
  RS256: RSA, RS384: RSA, RS512: RSA,
  PS256: RSA, PS384: RSA, PS512: RSA,
  ES256: ['EC/P-256'], ES384: ['EC/P-384'], ES512: ['EC/P-521'],
  EdDSA: ['OKP/Ed25519'], Ed25519: ['OKP/Ed25519'],
} satisfies Record<string, KeyKinds>;

// prettier-ignore
const KEY_MANAGEMENT = {
  'RSA-OAEP': RSA, 'RSA-OAEP-256': RSA, 'RSA-OAEP-384': RSA, 'RSA-OAEP-512': RSA,
  'ECDH-ES': AGREEMENT,
  'ECDH-ES+A128KW': AGREEMENT, 'ECDH-ES+A192KW': AGREEMENT, 'ECDH-ES+A256KW': AGREEMENT,
  A128KW: SHARED, A192KW: SHARED, A256KW: SHARED,
  A128GCMKW: SHARED, A192GCMKW: SHARED, A256GCMKW: SHARED,
  dir: SHARED,
} satisfies Record<string, KeyKinds>;

// prettier-ignore
const CONTENT_ENCRYPTION = [
  'A128GCM', 'A192GCM', 'A256GCM', 'A128CBC-HS256', 'A192CBC-HS384', 'A256CBC-HS512',
] as const;

export type SignatureAlgorithm = keyof typeof SIGNATURE;
export type KeyManagementAlgorithm = keyof typeof KEY_MANAGEMENT;
export type Algorithm = SignatureAlgorithm | KeyManagementAlgorithm;
export type ContentEncryption = (typeof CONTENT_ENCRYPTION)[number];
export type KeyUse = 'sig' | 'enc';

export const useOf = (alg: Algorithm): KeyUse => (Object.hasOwn(SIGNATURE, alg) ? 'sig' : 'enc');

export const keyKindsOf = (alg: Algorithm): KeyKinds => ({ ...SIGNATURE, ...KEY_MANAGEMENT })[alg];

/** All that a published key set can verify. */
export const ASYMMETRIC_SIGNATURES = (Object.keys(SIGNATURE) as SignatureAlgorithm[]).filter(
  (alg) => SIGNATURE[alg] !== SHARED,
);

function whyUnsupported(alg: string): string {
  if (alg === 'RSA1_5') return 'RSA1_5 is refused, because it is open to padding oracle attacks';
  if (alg.startsWith('PBES2'))
    return "PBES2 is refused, because the token's sender chooses how much work it takes";
  return /^[\w+-]{1,24}$/.test(alg)
    ? `${alg} is not supported here`
    : 'The algorithm is not supported';
}

export function assertAllowed(
  alg: string,
  use: KeyUse,
  allowed?: readonly string[],
): asserts alg is Algorithm {
  if (!Object.hasOwn(use === 'sig' ? SIGNATURE : KEY_MANAGEMENT, alg)) {
    throw new JoseError('algorithm_not_allowed', whyUnsupported(alg));
  }
  if (allowed && !allowed.includes(alg)) {
    throw new JoseError('algorithm_not_allowed', `${alg} is not among the allowed algorithms`);
  }
}

export const isContentEncryption = (name: unknown): name is ContentEncryption =>
  CONTENT_ENCRYPTION.some((enc) => enc === name);

export function assertContentEncryption(enc = ''): void {
  if (!isContentEncryption(enc)) throw new JoseError('algorithm_not_allowed', whyUnsupported(enc));
}

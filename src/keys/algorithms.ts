import { SIGNING_ALGORITHMS, type SigningAlgorithm } from '../config/index.js';

/** What others can encrypt to Monban with. */
export const DECRYPTION_ALGORITHMS = ['RSA-OAEP-256', 'ECDH-ES'] as const;

export const KEY_ALGORITHMS = [...SIGNING_ALGORITHMS, ...DECRYPTION_ALGORITHMS];
export type KeyAlgorithm = (typeof KEY_ALGORITHMS)[number];

/** A key serves one algorithm, so it either signs or decrypts, and never both. */
export const isForSigning = (algorithm: string): algorithm is SigningAlgorithm =>
  SIGNING_ALGORITHMS.some((each) => each === algorithm);

export const useOf = (algorithm: KeyAlgorithm) => (isForSigning(algorithm) ? 'sig' : 'enc');

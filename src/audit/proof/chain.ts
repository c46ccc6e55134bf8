import type { Cover } from './stored-event.js';
import { type Link, macOf, ORIGIN, type Seal } from './seal.js';

/** Where the seals begin and end, so that none can be taken from either end, and their keys. */
export interface Chain {
  /** The last seal that retention has removed. */
  start: Link;
  end: Link;
  /** By the id of the secret that each came from, which may have been given up since. */
  keys: Record<string, string>;
}

export const NEW_CHAIN: Chain = { start: ORIGIN, end: ORIGIN, keys: {} };

export type SealKeys = Pick<Chain, 'keys'>;

/** `undefined` unless the seal is one that Monban made. */
export function coverOf({ keys }: SealKeys, seal: Seal): Cover | undefined {
  const encoded = Object.hasOwn(keys, seal.keyId) && keys[seal.keyId];
  if (!encoded) return undefined;
  const key = Buffer.from(encoded, 'base64url');
  return macOf(key, seal) === seal.mac ? { key, mac: seal.mac } : undefined;
}

export const follows = (seal: Seal, previous: Link): boolean =>
  seal.number === previous.number + 1 && seal.previousMac === previous.mac;

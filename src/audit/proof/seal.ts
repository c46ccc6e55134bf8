import { createHash, createHmac } from 'node:crypto';
import { epochSeconds, sql } from '../../database/index.js';

/** As much of a seal as the next one needs. Times are seconds since 1970, to the millisecond. */
export interface Link {
  number: number;
  mac: string;
  lastId: string;
  lastAt: number | null;
}

/** Vouches for every id from `firstId` to `lastId`: for the events that exist, and that no other does. */
export interface Seal extends Link {
  previousMac: string;
  firstId: string;
  firstAt: number;
  lastAt: number;
  count: number;
  digest: string;
  keyId: string;
  sealedAt: number;
}

/** What the first seal follows. */
export const ORIGIN: Link = { number: 0, mac: '', lastId: '0', lastAt: null };

export const SEAL_COLUMNS = sql`
  s.number, s.mac, s.previous_mac AS "previousMac", s.first_id::text AS "firstId",
  s.last_id::text AS "lastId", ${epochSeconds('s.first_at')} AS "firstAt",
  ${epochSeconds('s.last_at')} AS "lastAt", s.count, s.digest, s.key_id AS "keyId",
  ${epochSeconds('s.sealed_at')} AS "sealedAt"`;

export const linkOf = ({ number, mac, lastId, lastAt }: Link): Link => ({
  number,
  mac,
  lastId,
  lastAt,
});

export const idAfter = (id: string): string => String(BigInt(id) + 1n);
export const idBefore = (id: string): string => String(BigInt(id) - 1n);

export const digestOfAll = (fingerprints: string[]): string =>
  createHash('sha256').update(fingerprints.join()).digest('base64url');

export function macOf(key: Buffer, seal: Omit<Seal, 'mac'>): string {
  const { number, previousMac, firstId, lastId, count, digest, keyId } = seal;
  const times = [seal.firstAt, seal.lastAt, seal.sealedAt].map((time) => time.toFixed(3));
  const fields = ['seal', number, previousMac, firstId, lastId, count, digest, keyId, ...times];
  return createHmac('sha256', key).update(JSON.stringify(fields)).digest('base64url');
}

/** How a seal is written in the log, and given back to `monban audit verify`. */
export type SealName = Pick<Link, 'number' | 'mac'>;

export const nameOf = ({ number, mac }: SealName): string => `${number}:${mac}`;

export function parseSealName(text: string): SealName | undefined {
  const [, number, mac] = /^([1-9]\d{0,9}):([\w-]{43})$/.exec(text.trim()) ?? [];
  return mac ? { number: Number(number), mac } : undefined;
}

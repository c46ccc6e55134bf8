import { hash, randomBytes, timingSafeEqual } from 'node:crypto';

/** 256 random bits, safe in a URL or a cookie. */
export const randomToken = (): string => randomBytes(32).toString('base64url');

/** What is stored in place of a token. Only for values too random to guess. */
export const digestOf = (token: string): string => hash('sha256', token, 'base64url');

/** Compares in a time that does not depend on where the two differ. */
export function isSame(a: string, b: string): boolean {
  const [left, right] = [Buffer.from(a), Buffer.from(b)];
  return left.length === right.length && timingSafeEqual(left, right);
}

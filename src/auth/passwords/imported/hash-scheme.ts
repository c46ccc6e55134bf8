/** Why a hash cannot be used, in words that follow its field's name. It never quotes the hash. */
export class UnusableHashError extends Error {}

/** A hash that another system made. */
export interface ForeignHash {
  /** In the one spelling that is stored and exported. */
  text: string;
  /** Set if checking a password would take so much that anyone could stall sign-in with it. */
  excess?: string;
  /** Runs on libuv's threads. */
  matches(typed: Buffer): Promise<boolean>;
}

/** Yields nothing for a hash of another scheme, and throws for a damaged one of its own. */
export type HashScheme = (text: string) => ForeignHash | undefined;

/** With fewer, a wrong password could match by chance. */
export const MIN_KEY_BYTES = 16;

/** Base64 as the PHC string format has it, without padding. */
export const toB64 = (bytes: Buffer): string => bytes.toString('base64').replace(/=+$/, '');

/** Also reads padding, the URL alphabet, and Passlib's `.` for `+`. */
export const fromB64 = (text = ''): Buffer =>
  /^[\w+/.-]{0,400}={0,2}$/.test(text)
    ? Buffer.from(text.replaceAll('.', '+'), 'base64')
    : Buffer.alloc(0);

/** Reads `m=65536,t=2,p=1`, in any order. */
export function parametersOf(text: string, names: string[]): Partial<Record<string, number>> {
  const pairs = text.split(',').map((pair) => {
    const [, name = '', value] = /^(\w+)=(\d{1,12})$/.exec(pair) ?? [];
    if (!names.includes(name)) throw new UnusableHashError('has a parameter that is not known');
    return [name, Number(value)] as const;
  });
  return Object.fromEntries(pairs);
}

import { argon2 } from './argon2.js';
import { bcrypt } from './bcrypt.js';
import { type ForeignHash, UnusableHashError } from './hash-scheme.js';
import { pbkdf2 } from './pbkdf2.js';

/** In front of a stored hash that was made elsewhere, from a password that was not normalised. */
const MARK = 'imported:';

function read(text: string, ownCost = 0): ForeignHash {
  const hash = bcrypt(ownCost)(text) ?? argon2(text) ?? pbkdf2(text);
  if (!hash) throw new UnusableHashError('is not a bcrypt, Argon2 or PBKDF2 hash');
  return hash;
}

/** What to store for another system's hash. Throws {@link UnusableHashError}. */
export function importHash(given: string, ownCost: number): string {
  const { text, excess } = read(given, ownCost);
  if (excess) throw new UnusableHashError(`costs too much to check: ${excess}`);
  return MARK + text;
}

export const isImported = (stored: string): boolean => stored.startsWith(MARK);

/** A stored hash as other systems read it. */
export const exportHash = (stored: string): string =>
  isImported(stored) ? stored.slice(MARK.length) : stored;

export const matchesImported = (typed: string, stored: string): Promise<boolean> =>
  read(exportHash(stored)).matches(Buffer.from(typed));

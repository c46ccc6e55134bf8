import library from 'bcrypt';
import { inputFor } from '../bcrypt-input.js';
import { type HashScheme, UnusableHashError } from './hash-scheme.js';

/** Eight times the default's work: about two seconds. */
const MAX_COST = 15;

/** @param ownCost is never too much, since every sign-in pays it. */
export const bcrypt =
  (ownCost: number): HashScheme =>
  (given) => {
    if (!/^\$2[aby]\$/.test(given)) return undefined;
    const cost = Number(/^\$2.\$(\d\d)\$[./A-Za-z0-9]{53}$/.exec(given)?.[1] ?? 0);
    if (cost < 4) throw new UnusableHashError('is a damaged bcrypt hash');

    // The three are one algorithm, but the library never matches `2y`, and miscounts long input for `2a`.
    const text = `$2b${given.slice(3)}`;
    return {
      text,
      excess: cost > Math.max(MAX_COST, ownCost) ? `bcrypt at cost ${cost}` : undefined,
      async matches(typed) {
        if (await library.compare(typed, text)) return true;
        // Nothing tells another Monban's hash from anyone else's.
        const ours = inputFor(typed.toString(), text);
        return !ours.equals(typed) && library.compare(ours, text);
      },
    };
  };

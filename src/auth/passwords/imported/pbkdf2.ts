import { pbkdf2 as deriveWithCallback, timingSafeEqual } from 'node:crypto';
import { promisify } from 'node:util';
import {
  fromB64,
  type HashScheme,
  MIN_KEY_BYTES,
  parametersOf,
  toB64,
  UnusableHashError,
} from './hash-scheme.js';

const derive = promisify(deriveWithCallback);

/** Each limit is a few seconds, and above every default of Keycloak, Django and OWASP. */
const DIGESTS: Partial<Record<string, { bytes: number; maxRounds: number }>> = {
  sha1: { bytes: 20, maxRounds: 8_000_000 },
  sha256: { bytes: 32, maxRounds: 8_000_000 },
  sha384: { bytes: 48, maxRounds: 3_000_000 },
  sha512: { bytes: 64, maxRounds: 3_000_000 },
};

interface Parts {
  digest: string;
  iterations: number;
  salt: Buffer;
  key: Buffer;
}

/** `$pbkdf2-sha256$i=27500,l=32$salt$key`. Passlib has a bare count, and Auth0 may have none. */
function phc(text: string): Parts | undefined {
  const shape = /^\$pbkdf2(?:-(\w+))?\$(?:([^$]+)\$)?([^$]+)\$([^$]+)$/;
  const [, digest = 'sha1', parameters, salt, encodedKey] = shape.exec(text) ?? [];
  if (!salt) return undefined;
  const key = fromB64(encodedKey);
  const { i = 100_000, l = key.length } = parameters
    ? parametersOf(parameters.replace(/^(?=\d+$)/, 'i='), ['i', 'l'])
    : {};
  return l === key.length ? { digest, iterations: i, salt: fromB64(salt), key } : undefined;
}

/** Django's `pbkdf2_sha256$600000$salt$base64` and Werkzeug's `pbkdf2:sha256:600000$salt$hex`. */
function python(text: string): Parts | undefined {
  const shape = /^pbkdf2([_:])(\w+)[$:](\d{1,12})\$([^$]{1,200})\$([^$]+)$/;
  const [, mark, digest, iterations, salt = '', encodedKey = ''] = shape.exec(text) ?? [];
  if (!digest) return undefined;
  const key = mark === '_' ? fromB64(encodedKey) : Buffer.from(encodedKey, 'hex');
  if (key.length !== (DIGESTS[digest]?.bytes ?? key.length)) return undefined;
  return { digest, iterations: Number(iterations), salt: Buffer.from(salt), key };
}

export const pbkdf2: HashScheme = (given) => {
  if (!/^\$?pbkdf2/.test(given)) return undefined;
  const parts = phc(given) ?? python(given);
  if (!parts?.iterations || parts.salt.length === 0 || parts.key.length < MIN_KEY_BYTES) {
    throw new UnusableHashError('is a damaged PBKDF2 hash');
  }
  const { digest, iterations, salt, key } = parts;
  const limits = Object.hasOwn(DIGESTS, digest) ? DIGESTS[digest] : undefined;
  if (!limits) throw new UnusableHashError('is PBKDF2 without SHA-1, -256, -384 or -512');

  // All the iterations are run again for each digest's worth of key.
  const rounds = iterations * Math.ceil(key.length / limits.bytes);
  return {
    text: `$pbkdf2-${digest}$i=${iterations},l=${key.length}$${toB64(salt)}$${toB64(key)}`,
    excess: rounds > limits.maxRounds ? `PBKDF2 with ${rounds} rounds` : undefined,
    matches: async (password) =>
      timingSafeEqual(await derive(password, salt, iterations, key.length, digest), key),
  };
};

import {
  fromB64,
  type HashScheme,
  MIN_KEY_BYTES,
  parametersOf,
  toB64,
  UnusableHashError,
} from './hash-scheme.js';

/** Four times what PHP and RFC 9106's second choice use. Every hashing thread may take this much. */
const MAX_KIB = 256 * 1024;
/** Memory times passes: a second or two. */
const MAX_KIB_PASSES = 2 * 1024 * 1024;
const MAX_LANES = 16;

/** Django puts its own `argon2` in front. */
const SHAPE = /^(?:argon2)?\$(argon2(?:id|i|d))\$(?:v=(16|19)\$)?([^$]+)\$([^$]+)\$([^$]+)$/;

function excessOf(kib: number, passes: number, lanes: number): string | undefined {
  if (kib > MAX_KIB) return `Argon2 with more than ${MAX_KIB / 1024} MiB of memory`;
  if (kib * passes > MAX_KIB_PASSES) return `Argon2 with ${passes} passes over ${kib} KiB`;
  return lanes > MAX_LANES ? `Argon2 with more than ${MAX_LANES} lanes` : undefined;
}

export const argon2: HashScheme = (given) => {
  if (!/^(argon2)?\$argon2/.test(given)) return undefined;
  const damaged = () => new UnusableHashError('is a damaged Argon2 hash');
  // A hash without a version is from before there were two.
  const [, variant, version = '16', parameters, ...encoded] = SHAPE.exec(given) ?? [];
  if (!parameters) throw damaged();
  const { m = 0, t = 0, p = 0 } = parametersOf(parameters, ['m', 't', 'p']);
  const [salt, key] = [fromB64(encoded[0]), fromB64(encoded[1])];
  if (t < 1 || p < 1 || m < 8 * p) throw damaged();
  if (salt.length < 8 || salt.length > 48) throw damaged();
  if (key.length < MIN_KEY_BYTES || key.length > 64) throw damaged();

  const text = `$${variant}$v=${version}$m=${m},t=${t},p=${p}$${toB64(salt)}$${toB64(key)}`;
  return {
    text,
    excess: excessOf(m, t, p),
    // Loaded on first use, so that Monban starts on a platform for which it has no binary.
    matches: async (password) => (await import('@node-rs/argon2')).verify(text, password),
  };
};

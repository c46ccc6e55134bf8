import { createPrivateKey, createPublicKey, type KeyObject } from 'node:crypto';
import {
  ConfigError,
  readTextFile,
  SIGNING_ALGORITHMS,
  type SigningAlgorithm,
  unquote,
  whyUnreadable,
} from '../config/index.js';
import { parseJwks } from '../jose/index.js';
import { keyFromJwk, type KeyMaterial, suits, thumbprintOf } from './key-material.js';

interface FileEntry {
  key: KeyObject;
  kid?: unknown;
  alg?: unknown;
}

const PEM_BLOCK = /-----BEGIN ([A-Z ]*KEY)-----(.*?)-----END \1-----/gs;

const refuse = (fix: string) => ConfigError.about('auth.jwt.keyFile', fix);

/**
 * Reads `auth.jwt.keyFile`. The first key returned signs: it is the first private key in the file
 * that suits `algorithm`. The others only verify.
 */
export async function readKeyFile(
  setting: string,
  algorithm: SigningAlgorithm,
): Promise<[KeyMaterial, ...KeyMaterial[]]> {
  const keys = await Promise.all(parse(contentOf(setting)).map((entry) => name(entry, algorithm)));
  const privateKeys = keys.filter(({ key }) => key.type !== 'public');
  const signer = privateKeys.find((key) => key.algorithm === algorithm);
  if (signer) return [signer, ...keys.filter(({ kid }) => kid !== signer.kid)];

  const [other] = privateKeys;
  if (!other) throw refuse('holds no private key; give it one as PEM or JWKS');
  throw refuse(
    `holds no key for ${algorithm}; set auth.jwt.algorithm to ${other.algorithm}, or use another key`,
  );
}

/** Platforms without files hand over the key itself in place of its path. */
function contentOf(setting: string): string {
  if (/-----BEGIN|^\{/.test(setting)) return setting;
  try {
    return unquote(readTextFile(setting));
  } catch (error) {
    throw refuse(
      `cannot be read: ${whyUnreadable(error)}; correct it, or remove it to have keys made`,
    );
  }
}

function parse(content: string): FileEntry[] {
  try {
    return content.startsWith('{') ? readJwks(content) : parsePem(content);
  } catch {
    throw refuse('is damaged or has a passphrase; give it an unencrypted key as PEM or JWKS');
  }
}

function readJwks(content: string): FileEntry[] {
  return parseJwks(content)
    .keys.filter(({ use }) => use !== 'enc')
    .map((jwk) => ({ key: keyFromJwk({ ...jwk }), kid: jwk.kid, alg: jwk.alg }));
}

/** Each block is rebuilt, since its line breaks may have become `\n`, spaces or nothing. */
function parsePem(content: string): FileEntry[] {
  return [...content.matchAll(PEM_BLOCK)].map(([, label = '', body = '']) => {
    const pem = `-----BEGIN ${label}-----\n${body.replace(/\\+[rn]|\s/g, '')}\n-----END ${label}-----`;
    if (label.includes('PUBLIC')) return { key: createPublicKey(pem) };
    return { key: createPrivateKey({ key: pem, passphrase: '' }) };
  });
}

async function name(
  { key, kid, alg }: FileEntry,
  preferred: SigningAlgorithm,
): Promise<KeyMaterial> {
  const algorithm = [preferred, ...SIGNING_ALGORITHMS].find(
    (candidate) => (alg ?? candidate) === candidate && suits(key, candidate),
  );
  if (!algorithm) {
    throw refuse(
      'holds a key that is too weak or of another kind; use P-256, P-384, P-521 or RSA-2048',
    );
  }
  return { key, algorithm, kid: typeof kid === 'string' && kid ? kid : await thumbprintOf(key) };
}

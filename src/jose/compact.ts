import { JoseError } from './jose.error.js';

export type Claims = Record<string, unknown>;

export interface JoseHeader {
  alg: string;
  kid?: string;
  typ?: string;
  cty?: string;
  enc?: string;
  [parameter: string]: unknown;
}

/** `JWT` is a plain one, with `alg: none`. */
export type TokenType = 'JWT' | 'JWS' | 'JWE';

const THREE_OR_FIVE_PARTS = /^[\w-]+(?:\.[\w-]*){2}(?:(?:\.[\w-]*){2})?$/;
const UTF8 = new TextDecoder('utf-8', { fatal: true });

export const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** The bytes as a JSON object, if they are one. */
export function claimsIn(bytes: Uint8Array): Claims | undefined {
  try {
    const value: unknown = JSON.parse(UTF8.decode(bytes));
    return isObject(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

export const decodePart = (part = ''): Uint8Array => new Uint8Array(Buffer.from(part, 'base64url'));

/** Decoders ignore the spare bits of the last character, which would give one token many spellings. */
const isCanonical = (part: string) => Buffer.from(part, 'base64url').toString('base64url') === part;

const isHeader = (header: Claims | undefined): header is JoseHeader =>
  typeof header?.alg === 'string' &&
  [header.kid, header.typ, header.cty, header.enc].every(
    (text) => text === undefined || typeof text === 'string',
  );

/** RFC 7516, section 9: the number of parts tells a JWE from a JWS. Nothing here is verified. */
export function parseCompact(token: unknown): {
  type: TokenType;
  header: JoseHeader;
  parts: string[];
} {
  if (typeof token !== 'string' || !THREE_OR_FIVE_PARTS.test(token)) {
    throw new JoseError('malformed', 'A token is three or five Base64url parts, joined by dots');
  }
  const parts = token.split('.');
  if (!parts.every(isCanonical))
    throw new JoseError('malformed', 'A part of the token is not Base64url');
  const header = claimsIn(decodePart(parts[0]));
  if (!isHeader(header))
    throw new JoseError('malformed', 'The header is not a JSON object with an alg');
  if (parts.length === 5) return { type: 'JWE', header, parts };
  return { type: header.alg === 'none' ? 'JWT' : 'JWS', header, parts };
}

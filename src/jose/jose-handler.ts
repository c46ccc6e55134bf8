import { compactDecrypt, compactVerify } from 'jose';
import { type Algorithm, assertAllowed, assertContentEncryption } from './algorithms.js';
import { checkTimes, hasAudience, isOneOf, type TimeRules } from './claim-checks.js';
import {
  type Claims,
  claimsIn,
  decodePart,
  type JoseHeader,
  parseCompact,
  type TokenType,
} from './compact.js';
import { JoseError, mismatch, toJoseError } from './jose.error.js';
import { type Jwk, materialOf, publicJwkOf } from './jwks.js';
import { candidatesFor, type Keys } from './key-choice.js';

export interface HandleOptions extends Keys, TimeRules {
  /** The `alg` values to accept, in every layer. All that are supported by default. */
  algorithms?: readonly string[];
  /** Accepts `alg: none`. */
  allowUnsigned?: boolean;
  issuer?: string | readonly string[];
  audience?: string | readonly string[];
}

export interface HandledToken {
  type: TokenType;
  header: JoseHeader;
  /** The key that opened it, without any secret part. `null` for a plain JWT. */
  key: Jwk | null;
  /** From the innermost token. */
  payload: Uint8Array;
  /** The payload, if it is a JSON object. */
  claims?: Claims;
  /** Whether a signature vouches for the payload. Anyone can encrypt to a public key, so that does not. */
  verified: boolean;
  /** The token that this one wraps. */
  inner?: HandledToken;
}

/** Signed and then encrypted is two; one more allows for an outer signature. */
const MAX_LAYERS = 3;
/** A few hundred bytes of DEFLATE can stand for gigabytes. */
const MAX_INFLATED_BYTES = 250_000;

/**
 * Opens any compact JWT, JWS or JWE.
 *
 * @example
 * const { claims, verified } = await new JoseHandler().handle(token, { publicJwks, privateJwks });
 */
export class JoseHandler {
  /** Resolves only once every signature, and any `exp` and `nbf`, has been checked. @throws JoseError */
  async handle(token: string, options: HandleOptions = {}): Promise<HandledToken> {
    const handled = await open(token, options, MAX_LAYERS);
    const { claims = {} } = handled;
    checkTimes(claims, options);
    if (options.issuer !== undefined && !isOneOf(claims.iss, options.issuer)) {
      throw mismatch('iss', 'The token is from another issuer');
    }
    if (options.audience !== undefined && !hasAudience(claims, options.audience)) {
      throw mismatch('aud', 'The token is for another audience');
    }
    return handled;
  }
}

async function open(
  token: string,
  options: HandleOptions,
  layersLeft: number,
): Promise<HandledToken> {
  if (layersLeft === 0) throw new JoseError('malformed', 'The token is nested too deeply');
  const { type, header, parts } = parseCompact(token);
  const { payload, key } =
    type === 'JWT' ? readUnsigned(parts, options) : await unlock(token, type, header, options);

  const text = new TextDecoder().decode(payload);
  if (!wrapsToken(header, text)) {
    return { type, header, key, payload, claims: claimsIn(payload), verified: type === 'JWS' };
  }
  const inner = await open(text, options, layersLeft - 1);
  const verified = type === 'JWS' || inner.verified;
  return { type, header, key, payload: inner.payload, claims: inner.claims, verified, inner };
}

/** RFC 7519, section 5.2 asks for `cty`, but many issuers leave it out. */
function wrapsToken({ cty = '' }: JoseHeader, text: string): boolean {
  if (/^(application\/)?(jwt|jose)$/i.test(cty)) return true;
  try {
    return text.startsWith('eyJ') && Boolean(parseCompact(text));
  } catch {
    return false;
  }
}

function readUnsigned([, payload, signature]: string[], { allowUnsigned }: HandleOptions) {
  if (allowUnsigned !== true) {
    throw new JoseError('algorithm_not_allowed', 'A token with alg "none" needs allowUnsigned');
  }
  if (signature) throw new JoseError('malformed', 'A token with alg "none" has no signature');
  return { payload: decodePart(payload), key: null };
}

async function unlock(
  token: string,
  type: 'JWS' | 'JWE',
  header: JoseHeader,
  options: HandleOptions,
) {
  assertAllowed(header.alg, type === 'JWS' ? 'sig' : 'enc', options.algorithms);
  if (type === 'JWE') assertContentEncryption(header.enc);
  let failure: unknown;
  for (const jwk of candidatesFor(header as JoseHeader & { alg: Algorithm }, options)) {
    try {
      return { payload: await payloadOf(token, type, jwk), key: withoutSecrets(jwk) };
    } catch (error) {
      failure ??= error;
    }
  }
  throw toJoseError(failure);
}

async function payloadOf(token: string, type: 'JWS' | 'JWE', jwk: Jwk): Promise<Uint8Array> {
  if (type === 'JWS') return (await compactVerify(token, materialOf(jwk, 'public'))).payload;
  const limit = { maxDecompressedLength: MAX_INFLATED_BYTES };
  return (await compactDecrypt(token, materialOf(jwk, 'private'), limit)).plaintext;
}

const withoutSecrets = ({ k, ...jwk }: Jwk): Jwk => (jwk.kty === 'oct' ? jwk : publicJwkOf(jwk));

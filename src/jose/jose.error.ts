import { errors } from 'jose';

export type JoseErrorCode =
  | 'malformed'
  | 'key_not_found'
  /** Also a JWE that does not decrypt: either way, the key and the token do not belong together. */
  | 'bad_signature'
  | 'algorithm_not_allowed'
  | 'expired'
  | 'claim_mismatch'
  /** The issuer's keys could not be fetched. This says nothing against the token. */
  | 'keys_unavailable';

/** Everything that this library throws about a token. No message repeats a token or a key. */
export class JoseError extends Error {
  override readonly name = 'JoseError';
  /** The claim at fault, for `expired` and `claim_mismatch`. */
  readonly claim?: string;

  constructor(
    readonly code: JoseErrorCode,
    message: string,
    options: ErrorOptions & { claim?: string } = {},
  ) {
    super(message, options);
    this.claim = options.claim;
  }
}

export const mismatch = (claim: string, message: string): JoseError =>
  new JoseError('claim_mismatch', message, { claim });

/** Brings an error from `jose` or WebCrypto into the family. */
export function toJoseError(cause: unknown): JoseError {
  if (cause instanceof JoseError) return cause;
  if (cause instanceof errors.JWSSignatureVerificationFailed) {
    return new JoseError('bad_signature', 'The signature does not match', { cause });
  }
  if (cause instanceof errors.JWEDecryptionFailed) {
    return new JoseError('bad_signature', 'The token does not decrypt with this key', { cause });
  }
  // These messages quote the header, which is the sender's text.
  if (cause instanceof errors.JOSENotSupported) {
    return new JoseError('malformed', 'The header asks for something that is not supported', {
      cause,
    });
  }
  if (cause instanceof errors.JOSEError)
    return new JoseError('malformed', cause.message, { cause });
  // What is left is about the key: too short, damaged, or of a size that the algorithm cannot use.
  return new JoseError('key_not_found', 'The key cannot be used with this algorithm', { cause });
}

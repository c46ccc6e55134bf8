/** Each code's HTTP status, and its reasons. A code that Monban's own routes have means the same. */
const CODES = {
  unauthenticated: [401, { no_token: 'Send a bearer token.' }],
  token_invalid: [
    401,
    {
      malformed: 'This is not a JWT.',
      wrong_type: 'This is not an access token.',
      unknown_key: "The token was not signed with one of the issuer's public keys.",
      bad_signature: 'The signature does not match.',
      wrong_issuer: 'The token is from another issuer.',
      wrong_audience: 'The token is for another audience.',
      proof_required: 'The token is bound to a DPoP key, which was not proven.',
    },
  ],
  /** Refresh and try again. No other code means that. */
  token_expired: [
    401,
    {
      expired: 'The token has expired.',
      key_withdrawn: 'The key that signed the token has been withdrawn.',
      superseded: 'The token has been replaced.',
      role_changed: "The user's roles have changed.",
      left_tenant: "The user no longer acts in the token's tenant.",
      tenant_suspended: "The token's tenant is suspended.",
    },
  ],
  session_revoked: [
    401,
    {
      session_ended: 'The session has ended.',
      grant_ended: "The app's access has ended.",
      user_inactive: 'The user has been deactivated or deleted.',
    },
  ],
  token_revoked: [
    401,
    {
      revoked: 'The token has been revoked.',
      client_deleted: "The token's client has been deleted.",
      audience_withdrawn: "The token's client may no longer use this API.",
    },
  ],
  mfa_required: [403, { no_second_factor: 'This tenant requires a second factor.' }],
  /** These two say nothing against the token. */
  out_of_touch: [
    503,
    {
      no_feed: 'Tokens cannot be checked, because the feed of revocations is out of reach.',
      closed: 'The verifier has been closed.',
    },
  ],
  client_refused: [
    503,
    {
      bad_client:
        'Monban refused the verifier. Check its clientId and clientSecret, and that the client has the client_credentials grant.',
    },
  ],
} as const;

export type VerifyErrorCode = keyof typeof CODES;
export type VerifyErrorReason = {
  [Code in VerifyErrorCode]: keyof (typeof CODES)[Code][1];
}[VerifyErrorCode];

const BY_REASON = Object.fromEntries(
  Object.entries(CODES).flatMap(([code, [status, reasons]]) =>
    Object.entries(reasons).map(([reason, message]) => [reason, { code, status, message }]),
  ),
) as Record<VerifyErrorReason, { code: VerifyErrorCode; status: number; message: string }>;

/** Why a token was not accepted. `code` says what to do, and `reason` what happened. */
export class VerifyError extends Error {
  override readonly name = 'VerifyError';
  readonly code: VerifyErrorCode;
  readonly status: number;

  constructor(
    readonly reason: VerifyErrorReason,
    options?: { cause?: unknown },
  ) {
    const { code, status, message } = BY_REASON[reason];
    super(message, options);
    this.code = code;
    this.status = status;
  }
}

/** A refusal in OAuth's terms, in the shape that `oidc-provider` answers or redirects with. */
export class OAuthError extends Error {
  override readonly name = 'OAuthError';
  readonly expose = true;
  readonly allow_redirect = true;

  /** @param error_detail the precise reason, which only the audit log gets. */
  constructor(
    code: string,
    readonly error_description: string,
    readonly error_detail?: string,
    readonly statusCode = 400,
  ) {
    super(code);
  }
}

export const invalidGrant = (reason: string): OAuthError =>
  new OAuthError('invalid_grant', 'grant request is invalid', reason);

export const noScope = (): OAuthError => new OAuthError('invalid_scope', 'no scope can be granted');

/** A verified access token. One that a client got for itself has none of the optional claims. */
export interface AccessClaims {
  iss: string;
  /** The user's id, or else the client's. */
  sub: string;
  aud: string | string[];
  exp: number;
  iat: number;
  jti: string;
  scope: string;
  /** `monban` for Monban's own sign-in. */
  client_id: string;
  token_use: 'access';
  session_id?: string;
  /** In a user's token from OpenID Connect. */
  grant_id?: string;
  refresh_counter?: number;
  roles?: string[];
  tenantId?: string | null;
  auth_time?: number;
  amr?: string[];
  /** Its tenant required a second factor when it was issued, and none had been shown. */
  mfa_required?: true;
  /** The DPoP key that the token is bound to. */
  cnf?: { jkt: string };
  [claim: string]: unknown;
}

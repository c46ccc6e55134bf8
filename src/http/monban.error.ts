import { STATUS_CODES } from 'node:http';
import { HttpException } from '@nestjs/common';

/** Every error that Monban answers with: its status, and what it tells the caller by default. */
export const PROBLEMS = {
  validation_failed: [400, 'The request is not valid.'],
  unauthenticated: [401, 'Sign in to continue.'],
  invalid_credentials: [401, 'The account name or password is wrong.'],
  otp_invalid: [401, 'The code or link is wrong or has expired.'],
  mfa_expired: [401, 'This sign-in can no longer be finished. Please sign in again.'],
  token_expired: [401, 'The access token has expired. Refresh it and try again.'],
  token_invalid: [401, 'The credential is not valid.'],
  session_revoked: [401, 'Your session has ended. Please sign in again.'],
  refresh_invalid: [401, 'The refresh token is not valid. Please sign in again.'],
  refresh_reused: [401, 'The refresh token was used before, so its session has been ended.'],
  provider_refused: [401, 'The sign-in with the provider was not completed. Please try again.'],
  forbidden: [403, 'You are not allowed to do this.'],
  csrf_failed: [403, 'Repeat the value of the XSRF-TOKEN cookie in the X-CSRF-Token header.'],
  license_required: [403, 'This needs a licence that you do not have.'],
  tenant_suspended: [403, 'This tenant is suspended.'],
  email_not_verified: [403, 'Confirm your email address first.'],
  mfa_required: [403, 'This needs a second factor.'],
  reauthentication_required: [403, 'Give your password, or sign in again, to do this.'],
  bound_to_provider: [
    403,
    'An account that a provider created signs in through that provider only.',
  ],
  not_found: [404, 'There is nothing here.'],
  email_taken: [409, 'This email address already has an account.'],
  username_taken: [409, 'This username is taken.'],
  slug_taken: [409, 'This slug is taken.'],
  client_id_taken: [409, 'A client with this client_id exists already.'],
  identifier_taken: [409, 'An API with this identifier exists already.'],
  already_member: [409, 'This user is a member of the tenant already.'],
  key_file_in_use: [409, 'Keys come from auth.jwt.keyFile. Change that file to rotate them.'],
  identity_taken: [409, 'That account, or your account, is linked at this provider already.'],
  last_sign_in_method: [409, 'This is your only way to sign in.'],
  no_factor: [409, 'Add an authenticator app or a passkey first.'],
  passkeys_unavailable: [409, 'Passkeys need a domain name, and publicUrl is an IP address.'],
  seat_limit: [409, 'The tenant has no free seat.'],
  tenant_changed: [409, 'You are now acting in another tenant than the one in X-Tenant-ID.'],
  last_admin: [409, 'The last admin cannot be removed.'],
  too_large: [413, 'The request is larger than 64 KB.'],
  unsupported_media_type: [415, 'Send the body as JSON, with Content-Type: application/json.'],
  rate_limited: [429, 'Too many attempts. Try again later.'],
  internal_error: [500, 'Something went wrong on our side.'],
  overloaded: [503, 'The server is busy. Try again shortly.'],
  unavailable: [503, 'The service is unavailable. Try again shortly.'],
} as const satisfies Record<string, readonly [number, string]>;

export type ErrorCode = keyof typeof PROBLEMS;

export interface FieldError {
  field: string;
  message: string;
}

export interface ErrorOptions {
  /** Replaces the code's stock sentence. */
  detail?: string;
  /** Seconds, for the `Retry-After` header. */
  retryAfter?: number;
  /** More members for the problem document. The caller sees them. */
  extensions?: Record<string, unknown>;
  /** The precise cause, for the audit log. The caller never sees it. */
  reason?: string;
  cause?: unknown;
}

/** A refusal with a stable `code`, answered as an RFC 9457 problem document. */
export class MonbanError extends HttpException {
  readonly retryAfter?: number;
  readonly reason: string;

  constructor(
    readonly code: ErrorCode,
    options: ErrorOptions = {},
  ) {
    const [status, stockDetail] = PROBLEMS[code];
    const { detail = stockDetail, extensions, cause } = options;
    const title = STATUS_CODES[status];
    super({ type: 'about:blank', title, status, code, detail, ...extensions }, status, { cause });
    this.message = detail;
    this.retryAfter = options.retryAfter;
    this.reason = options.reason ?? code;
  }

  /** What was wrong with each field, for `validation_failed`. */
  get fieldErrors(): FieldError[] {
    return (this.getResponse() as { errors?: FieldError[] }).errors ?? [];
  }

  /** Whether the caller was turned down, as opposed to the server having failed. */
  static isRefusal(error: unknown): error is MonbanError {
    return error instanceof MonbanError && error.getStatus() < 500;
  }

  static invalid(...errors: FieldError[]): MonbanError {
    return new MonbanError('validation_failed', { extensions: { errors } });
  }
}

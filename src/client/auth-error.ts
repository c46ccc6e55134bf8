import type { Challenge } from './types.js';

interface Problem extends Partial<Challenge> {
  code?: string;
  detail?: string;
  reason?: string;
  errors?: { field: string; message: string }[];
  [member: string]: unknown;
}

/** A refusal from the server, or with the code `network` a failure to reach it. */
export class AuthError extends Error {
  override readonly name = 'AuthError';
  readonly code: string;
  /** With `mfa_required` from a way in: what `mfa.verifyCode` and its like need to finish it. */
  readonly challenge?: Challenge;

  constructor(
    /** 0 if there was no answer. */
    readonly status: number,
    /** The server's problem document. `errors` names the fields for `validation_failed`. */
    readonly problem: Problem,
    /** Seconds to wait, for 429 and 503. */
    readonly retryAfter?: number,
  ) {
    super(problem.detail ?? 'The service is unavailable.');
    this.code = problem.code ?? 'unavailable';
    const { mfaToken, methods = [], enrol = false } = problem;
    if (mfaToken) this.challenge = { mfaToken, methods, enrol };
  }
}

/** Leaves the body for the caller to read. It is empty if a proxy answered with a page of its own. */
export async function problemOf(response: Response): Promise<Problem> {
  if (response.ok || !response.headers.get('content-type')?.includes('json')) return {};
  return (
    ((await response
      .clone()
      .json()
      .catch(() => null)) as Problem | null) ?? {}
  );
}

/** The answer's JSON, or an {@link AuthError} for a refusal or a lost connection. */
export async function jsonOf<T>(pending: Promise<Response>): Promise<T> {
  try {
    const response = await pending;
    if (response.status === 204) return undefined as T;
    if (response.ok) return (await response.json()) as T;
    const retryAfter = Number(response.headers.get('retry-after')) || undefined;
    throw new AuthError(response.status, await problemOf(response), retryAfter);
  } catch (cause) {
    if (cause instanceof AuthError) throw cause;
    const error = new AuthError(0, { code: 'network', detail: 'The server could not be reached.' });
    throw Object.assign(error, { cause });
  }
}

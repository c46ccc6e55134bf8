import { HttpException, Injectable } from '@nestjs/common';
import { DatabaseUnavailableError } from '../database/index.js';
import { Log } from '../log/index.js';
import type { Exchange } from './exchange.js';
import { type ErrorCode, MonbanError } from './monban.error.js';

/** What the router, or a host app's global guard, means by turning a request away. */
const CODE_OF_STATUS: Partial<Record<number, ErrorCode>> = {
  400: 'validation_failed',
  401: 'unauthenticated',
  404: 'not_found',
  429: 'rate_limited',
  503: 'unavailable',
};

function toMonbanError(error: unknown): MonbanError {
  if (error instanceof MonbanError) return error;
  if (error instanceof HttpException) {
    const status = error.getStatus();
    const code = CODE_OF_STATUS[status] ?? (status < 500 ? 'forbidden' : 'internal_error');
    return new MonbanError(code, { cause: error });
  }
  if (error instanceof DatabaseUnavailableError) {
    return new MonbanError('unavailable', { cause: error.cause });
  }
  return new MonbanError('internal_error', { cause: error });
}

/** RFC 6750, section 3: a 401 names the scheme, and says whether a token was the problem. */
const challengeFor = ({ code }: MonbanError) =>
  /^(token_|session_)/.test(code) ? 'Bearer error="invalid_token"' : 'Bearer';

/** Answers any error as an RFC 9457 problem document that gives nothing internal away. */
@Injectable()
export class ProblemResponder {
  constructor(private readonly log: Log) {}

  respond(exchange: Exchange, error: unknown): void {
    const { requestId, path } = exchange;
    const problem = toMonbanError(error);
    const status = problem.getStatus();
    if (status >= 500) {
      this.log.error('Request failed', { requestId, path, code: problem.code, err: problem.cause });
    }
    if (exchange.nodeResponse.headersSent) {
      exchange.nodeResponse.destroy();
      return;
    }

    if (status === 401) exchange.setHeader('www-authenticate', challengeFor(problem));
    // A host's throttler has said for itself how long to wait.
    if ((status === 429 || status === 503) && !exchange.response.getHeader('retry-after')) {
      exchange.setHeader('retry-after', String(Math.max(1, Math.ceil(problem.retryAfter ?? 1))));
    }
    exchange.setHeader('cache-control', 'no-store');
    const body = JSON.stringify({ ...(problem.getResponse() as object), requestId });
    exchange.send(status, 'application/problem+json', body);
  }
}

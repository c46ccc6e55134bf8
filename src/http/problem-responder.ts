import { Injectable, NotFoundException } from '@nestjs/common';
import { DatabaseUnavailableError } from '../database/index.js';
import { Log } from '../log/index.js';
import type { Exchange } from './exchange.js';
import { MonbanError } from './monban.error.js';

function toMonbanError(error: unknown): MonbanError {
  if (error instanceof MonbanError) return error;
  if (error instanceof NotFoundException) return new MonbanError('not_found');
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
    if (status === 429 || status === 503) {
      exchange.setHeader('retry-after', String(Math.max(1, Math.ceil(problem.retryAfter ?? 1))));
    }
    exchange.setHeader('cache-control', 'no-store');
    const body = JSON.stringify({ ...(problem.getResponse() as object), requestId });
    exchange.send(status, 'application/problem+json', body);
  }
}

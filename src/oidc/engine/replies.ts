import { Injectable } from '@nestjs/common';
import { DatabaseUnavailableError, violatedConstraint } from '../../database/index.js';
import type { Exchange } from '../../http/index.js';
import { Log } from '../../log/index.js';
import { type Notice, Notices } from '../notices/index.js';
import { OAuthError } from '../oauth.error.js';
import type { EngineContext } from './call.js';

interface Refusal {
  error: string;
  error_description?: string;
}

const NOT_COPIED = new Set(['content-length', 'content-security-policy']);

export const refusalIn = ({ status, body }: EngineContext): Refusal | undefined =>
  status >= 400 && typeof body === 'object' ? (body as Refusal) : undefined;

/** Sends what the engine has answered, and Monban's own failures in OAuth's format. */
@Injectable()
export class Replies {
  constructor(
    private readonly notices: Notices,
    private readonly log: Log,
  ) {}

  /** Runs a protocol route. A client must never take an outage for a refusal of its token. */
  async guard(exchange: Exchange, work: () => Promise<void>): Promise<void> {
    try {
      await work();
    } catch (error) {
      const { statusCode, message, error_description } = this.explain(error, exchange);
      if (statusCode === 503) exchange.setHeader('retry-after', '1');
      await this.refuse(exchange, statusCode, { error: message, error_description });
    }
  }

  async relay(ctx: EngineContext, exchange: Exchange): Promise<void> {
    const { body, status, response } = ctx;
    for (const [name, value] of Object.entries(response.headers)) {
      if (name === 'set-cookie') for (const line of [value].flat()) exchange.addCookie(`${line}`);
      else if (!NOT_COPIED.has(name)) exchange.setHeader(name, String(value));
    }
    const refusal = refusalIn(ctx);
    if (refusal) return this.refuse(exchange, status, refusal);
    if (status === 303 || !body) return exchange.send(status);

    if (response.is('html')) {
      exchange.setHeader('content-security-policy', response.get('content-security-policy'));
    }
    exchange.send(status, undefined, typeof body === 'string' ? body : JSON.stringify(body));
  }

  async show(exchange: Exchange, notice: Notice, status = 200): Promise<void> {
    const { html, policy } = await this.notices.render(notice, exchange.header('accept-language'));
    exchange.setHeader('content-security-policy', policy);
    exchange.send(status, 'text/html; charset=utf-8', html);
  }

  private async refuse(exchange: Exchange, status: number, refusal: Refusal): Promise<void> {
    const { error, error_description: description } = refusal;
    const isPerson = /^text\/html\b/.test(exchange.header('accept') ?? '') && isPage(exchange);
    if (isPerson) return this.show(exchange, { kind: 'error', error, description }, status);
    exchange.send(status, 'application/json; charset=utf-8', JSON.stringify(refusal));
  }

  private explain(err: unknown, { requestId, path }: Exchange): OAuthError {
    if (err instanceof OAuthError) return err;
    if (violatedConstraint(err)?.endsWith('_client_fk')) {
      return new OAuthError('invalid_client', 'client is invalid');
    }
    this.log.error('Request failed', { requestId, path, err });
    return err instanceof DatabaseUnavailableError
      ? new OAuthError('temporarily_unavailable', 'try again shortly', undefined, 503)
      : new OAuthError('server_error', 'something went wrong', undefined, 500);
  }
}

/** Java's HTTP client asks for HTML by default, and the token endpoint must still answer JSON. */
const isPage = ({ path }: Exchange) => /\/(authorize|logout)\b/.test(path);

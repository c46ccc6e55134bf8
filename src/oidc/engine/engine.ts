import { IncomingMessage, ServerResponse } from 'node:http';
import { Socket } from 'node:net';
import { Injectable } from '@nestjs/common';
import type Provider from 'oidc-provider';
import { MonbanConfig } from '../../config/index.js';
import { Keyring } from '../../keys/index.js';
import { OAuthError } from '../oauth.error.js';
import { attach, type Call, callOf, type EngineContext } from './call.js';

export type Library = typeof import('oidc-provider');

/** Makes the provider for a set of keys. */
export type Assembly = (library: Library) => Provider;

/** The headers that the protocol reads. */
const PASSED_ON = [
  ...['accept', 'authorization', 'cookie', 'dpop', 'origin'],
  ...['access-control-request-headers', 'access-control-request-method'],
];

/** The engine adds the hash of the one script in its `form_post` page to `script-src`. */
const ENGINE_POLICY = "default-src 'none'; frame-ancestors 'none'; script-src";

/** Never connected: the engine's answer is read from its context, not written to a client. */
const NOWHERE = new Socket();

/**
 * Runs `oidc-provider`. It is loaded on first use, and made anew whenever the keys have changed,
 * because it takes them only once.
 */
@Injectable()
export class Engine {
  private assembly?: Assembly;
  private built?: { stamp: string | undefined; provider: Provider };

  constructor(
    private readonly config: MonbanConfig,
    private readonly keyring: Keyring,
  ) {}

  assembleWith(assembly: Assembly): void {
    this.assembly = assembly;
  }

  /** Without the database it keeps the keys that it has, so discovery still answers. */
  async provider(): Promise<Provider> {
    const library = await import('oidc-provider');
    await this.keyring.reloadIfReachable();
    const { stamp } = this.keyring;
    if (!this.built || this.built.stamp !== stamp) {
      this.built = { stamp, provider: this.build(library) };
    }
    return this.built.provider;
  }

  /** Resolves to the context that holds the engine's answer. Throws what was Monban's own fault. */
  async ask(path: string, call: Call, sent = call.params): Promise<EngineContext> {
    const provider = await this.provider();
    const request = this.requestFor(path, call, sent);
    attach(request, call);
    const ctx = provider.createContext(request, new ServerResponse(request)) as EngineContext;
    ctx.set('content-security-policy', ENGINE_POLICY);
    for (const middleware of provider.middleware) await middleware(ctx, () => Promise.resolve());
    if ('failure' in call) throw call.failure;
    return ctx;
  }

  private build(library: Library): Provider {
    if (!this.assembly) throw new Error('The OpenID Connect engine has not been set up');
    const provider = this.assembly(library);
    provider.proxy = true;
    provider.on('server_error', (ctx, error) => (callOf(ctx).failure ??= error));
    provider.on('grant.error', (ctx, error: unknown) => {
      if (error instanceof OAuthError) callOf(ctx).cause = error.error_detail;
    });
    return provider;
  }

  /**
   * The request as if it had come straight to `publicUrl`. The engine makes its addresses from the
   * `Host` header, and must see the same whichever proxy, platform or body parser stood in between.
   */
  private requestFor(path: string, { exchange }: Call, sent: URLSearchParams): IncomingMessage {
    const { method, headers } = exchange.request;
    const { host, protocol } = new URL(this.config.publicUrl);
    const text = sent.toString();
    const [query, body] = method === 'POST' ? ['', text] : [text && `?${text}`, ''];

    const request = Object.assign(new IncomingMessage(NOWHERE), {
      method,
      url: path + query,
      originalUrl: this.config.basePath + path + query,
      complete: true,
    });
    request.headers = { host, 'x-forwarded-proto': protocol.slice(0, -1) };
    for (const name of PASSED_ON) if (headers[name]) request.headers[name] = headers[name];
    if (body) {
      request.headers['content-type'] = 'application/x-www-form-urlencoded';
      request.headers['content-length'] = String(body.length);
      request.push(body);
    }
    request.push(null);
    return request;
  }
}

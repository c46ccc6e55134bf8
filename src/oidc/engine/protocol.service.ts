import { Injectable } from '@nestjs/common';
import { AuthAuditLogger } from '../../audit/index.js';
import { MonbanConfig } from '../../config/index.js';
import type { Exchange } from '../../http/index.js';
import { CAPABILITIES } from '../capabilities.js';
import { PATHS } from '../paths.js';
import { WITHHELD } from '../tokens/presented-tokens.js';
import { grantEvent } from '../grants/grant-event.js';
import type { Call, EngineContext } from './call.js';
import { Engine } from './engine.js';
import { paramsOf, single } from './params.js';
import { refusalIn, Replies } from './replies.js';

const GRANT_TYPES = ['authorization_code', 'refresh_token', 'client_credentials'];

/** Carries the protocol's requests to the engine, and its answers back. */
@Injectable()
export class ProtocolService {
  constructor(
    private readonly config: MonbanConfig,
    private readonly engine: Engine,
    private readonly replies: Replies,
    private readonly audit: AuthAuditLogger,
  ) {}

  pass(path: string, exchange: Exchange): Promise<void> {
    return this.answer(exchange, (call) => this.engine.ask(path, call));
  }

  /** A link checker's HEAD must not be given a code, or use up a request. */
  authorize(path: string, exchange: Exchange): Promise<void> | void {
    if (exchange.request.method !== 'HEAD') return this.pass(path, exchange);
    exchange.setHeader('allow', 'GET');
    exchange.send(405);
  }

  /** The engine lists only the algorithms that it has keys for. Monban makes the others on demand. */
  discovery(path: string, exchange: Exchange): Promise<void> {
    return this.answer(exchange, async (call) => {
      const ctx = await this.engine.ask(path, call);
      const { idTokenSigningAlgValues, userinfoSigningAlgValues } = CAPABILITIES.enabledJWA;
      Object.assign(ctx.body as object, {
        id_token_signing_alg_values_supported: idTokenSigningAlgValues,
        userinfo_signing_alg_values_supported: userinfoSigningAlgValues,
      });
      return ctx;
    });
  }

  token(exchange: Exchange): Promise<void> {
    return this.answer(exchange, async (call) => {
      const ctx = await this.engine.ask(PATHS.token, call);
      await this.recordRefusal(ctx, call);
      return ctx;
    });
  }

  /** The engine will not introspect or revoke a JWT, so it is not shown one. No other token has a dot. */
  aboutToken(path: string, exchange: Exchange): Promise<void> {
    return this.answer(exchange, (call) => {
      const sent = new URLSearchParams(call.params);
      if (single(sent, 'token')?.includes('.')) sent.set('token', WITHHELD);
      return this.engine.ask(path, call, sent);
    });
  }

  /** A POST from another site arrives without the sign-in cookie. The GET that follows has it. */
  repeatAsGet(path: string, exchange: Exchange): Promise<void> {
    return this.replies.guard(exchange, () => {
      exchange.redirect(`${this.config.issuer}${path}?${paramsOf(exchange).toString()}`, 303);
      return Promise.resolve();
    });
  }

  private answer(exchange: Exchange, ask: (call: Call) => Promise<EngineContext>): Promise<void> {
    return this.replies.guard(exchange, async () =>
      this.replies.relay(await ask({ exchange, params: paramsOf(exchange) }), exchange),
    );
  }

  /** A request that names no known client is not worth a record. */
  private async recordRefusal(ctx: EngineContext, call: Call): Promise<void> {
    const refusal = refusalIn(ctx);
    const clientId = ctx.oidc.client?.clientId;
    if (!refusal || !clientId) return;
    const grantType = GRANT_TYPES.find((type) => type === call.params.get('grant_type'));
    await this.audit.record(
      {
        ...(call.standing && grantEvent(call.standing.grant)),
        type: 'oidc_token',
        outcome: 'failure',
        reason: refusal.error,
        details: { clientId, grantType, cause: call.cause },
      },
      call.exchange,
    );
  }
}

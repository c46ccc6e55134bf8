import { Injectable } from '@nestjs/common';
import { LogoutService, SingleSignOn } from '../../auth/index.js';
import { MonbanConfig } from '../../config/index.js';
import type { Principal } from '../../context/index.js';
import type { Exchange } from '../../http/index.js';
import { Secrets } from '../../keys/index.js';
import { SessionsService } from '../../sessions/index.js';
import type { Call, EngineContext } from '../engine/call.js';
import { Engine } from '../engine/engine.js';
import { paramsOf, single } from '../engine/params.js';
import { refusalIn, Replies } from '../engine/replies.js';
import { OAuthError } from '../oauth.error.js';
import { PATHS } from '../paths.js';

/** The address that the engine has found registered, with the client's `state`. Empty for none. */
function returnAddressOf({ oidc: { params } }: EngineContext): string {
  const { post_logout_redirect_uri: address, state } = params ?? {};
  if (typeof address !== 'string') return '';
  const url = new URL(address);
  if (typeof state === 'string') url.searchParams.set('state', state);
  return url.href;
}

/** OpenID Connect RP-Initiated Logout. The engine checks the request; Monban ends the session. */
@Injectable()
export class EndSessionService {
  constructor(
    private readonly config: MonbanConfig,
    private readonly engine: Engine,
    private readonly replies: Replies,
    private readonly singleSignOn: SingleSignOn,
    private readonly logouts: LogoutService,
    private readonly sessions: SessionsService,
    private readonly secrets: Secrets,
  ) {}

  /** Any site can link here, so without an ID token from this browser's sign-in the user is asked. */
  start(exchange: Exchange, read = paramsOf): Promise<void> {
    return this.replies.guard(exchange, async () => {
      const call: Call = { exchange, params: read(exchange) };
      const ctx = await this.engine.ask(PATHS.end_session, call);
      if (refusalIn(ctx)) return this.replies.relay(ctx, exchange);

      const { browser } = call;
      const returnTo = returnAddressOf(ctx);
      if (!browser || (await this.isHinted(browser, ctx)))
        return this.signOut(browser, returnTo, exchange);
      await this.replies.show(exchange, {
        kind: 'logout',
        action: `${this.config.issuer}${PATHS.end_session}/confirm`,
        xsrf: this.ticketFor(browser, returnTo),
        clientName: ctx.oidc.client?.clientName,
        returnTo: returnTo || undefined,
      });
    });
  }

  confirm(exchange: Exchange): Promise<void> {
    return this.replies.guard(exchange, async () => {
      const params = paramsOf(exchange);
      const browser = await this.singleSignOn.principalOf(exchange);
      const [sessionId, returnTo] = this.readTicket(single(params, 'xsrf'));
      if (browser && browser.session.id !== sessionId) throw expired();
      if (!browser || single(params, 'logout')) return this.signOut(browser, returnTo, exchange);
      return this.leave(returnTo, 'still-signed-in', exchange);
    });
  }

  private async isHinted({ session }: Principal, { oidc }: EngineContext): Promise<boolean> {
    const sid = oidc.entities.IdTokenHint?.payload.sid;
    return typeof sid === 'string' && (await this.sessions.lineOf(session.id)).includes(sid);
  }

  private async signOut(browser: Principal | undefined, returnTo: string, exchange: Exchange) {
    if (browser) await this.logouts.leave(browser, exchange);
    await this.leave(returnTo, 'signed-out', exchange);
  }

  private async leave(
    returnTo: string,
    kind: 'signed-out' | 'still-signed-in',
    exchange: Exchange,
  ) {
    if (returnTo) exchange.redirect(returnTo, 303);
    else await this.replies.show(exchange, { kind });
  }

  /** Ties the form to its session, and keeps its return address from being changed. */
  private ticketFor({ session }: Principal, returnTo: string): string {
    const content = Buffer.from(JSON.stringify([session.id, returnTo])).toString('base64url');
    return `${content}.${this.secrets.mac('oidc-logout', content)}`;
  }

  private readTicket(ticket = ''): [sessionId: string, returnTo: string] {
    const [content = '', mac = ''] = ticket.split('.');
    if (!this.secrets.isMacOf('oidc-logout', content, mac)) throw expired();
    return JSON.parse(Buffer.from(content, 'base64url').toString()) as [string, string];
  }
}

const expired = () => new OAuthError('invalid_request', 'this logout request has expired');

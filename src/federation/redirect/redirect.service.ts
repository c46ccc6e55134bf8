import { Injectable } from '@nestjs/common';
import { AuthAuditLogger } from '../../audit/index.js';
import { MfaRequired } from '../../auth/index.js';
import { MonbanConfig } from '../../config/index.js';
import { type Exchange, MonbanError } from '../../http/index.js';
import { Log } from '../../log/index.js';
import { returnAddress } from '../../ui/index.js';
import { LinkingService } from '../linking.service.js';
import type { OutsideProvider } from '../providers.js';
import { FEDERATED, SignInService } from '../sign-in.service.js';
import { type Pending, PendingRedirects } from './pending-redirects.js';
import { RelyingParty } from './relying-party.js';

type Purpose = Pick<Pending, 'returnTo' | 'linkFor'> & { prompt?: 'login' };

/** Takes a browser to a provider and back. Each method resolves to where the browser goes next. */
@Injectable()
export class RedirectService {
  constructor(
    private readonly config: MonbanConfig,
    private readonly party: RelyingParty,
    private readonly pending: PendingRedirects,
    private readonly signIns: SignInService,
    private readonly links: LinkingService,
    private readonly audit: AuthAuditLogger,
    private readonly log: Log,
  ) {}

  async begin(
    provider: OutsideProvider,
    { returnTo, linkFor, prompt }: Purpose,
    exchange: Exchange,
  ): Promise<string> {
    const { url, checks } = await this.party.begin(provider, prompt);
    this.pending.keep(exchange, provider.name, {
      ...checks,
      linkFor,
      returnTo: this.allowed(returnTo),
    });
    return url;
  }

  start(
    provider: OutsideProvider,
    purpose: Omit<Purpose, 'linkFor'>,
    exchange: Exchange,
  ): Promise<string> {
    return this.begin(provider, purpose, exchange).catch((error: unknown) =>
      this.pageFor(error, purpose, exchange),
    );
  }

  async finish(provider: OutsideProvider, exchange: Exchange): Promise<string> {
    const { originalUrl, url } = exchange.request;
    const answer = new URLSearchParams((originalUrl ?? url).slice(exchange.path.length));
    const pending = this.pending.take(exchange, provider.name, answer.get('state') ?? '');
    try {
      const { linkFor, returnTo } = pending ?? {};
      const event = {
        type: linkFor ? 'identity_linked' : 'login',
        details: { amr: FEDERATED, provider: provider.name },
      };
      const proof = await this.audit.recordingRefusal(event, exchange, async () => {
        if (!pending) throw new MonbanError('provider_refused', { reason: 'unknown_state' });
        return {
          idToken: await this.party.finish(provider, answer, pending),
          nonce: pending.nonce,
        };
      });
      if (linkFor) await this.links.link(linkFor, provider, proof, exchange);
      else await this.signIns.signIn(provider, proof, exchange);
      return (
        returnTo ??
        (this.config.ui.enabled ? `${this.config.issuer}/ui/` : `${this.config.publicUrl}/`)
      );
    } catch (error) {
      return this.pageFor(error, pending ?? {}, exchange);
    }
  }

  /** A person is waiting, so a failure goes to a page that can word its code, if there is one. */
  private pageFor(error: unknown, { returnTo, linkFor }: Purpose, { requestId }: Exchange): string {
    const { ui, issuer } = this.config;
    const back = this.allowed(returnTo);
    const page = ui.enabled && !linkFor ? `${issuer}/ui/sign-in` : back;
    if (!page || !(error instanceof MonbanError)) throw error;
    if (error.cause)
      this.log.error('Sign-in with a provider failed', { requestId, err: error.cause });

    const url = new URL(page);
    url.searchParams.set('error', error.code);
    if (back && back !== page) url.searchParams.set('returnTo', back);
    if (error instanceof MfaRequired) {
      // A fragment reaches no server's log.
      const { mfaToken, methods, enrol } = error.challenge;
      url.hash = `mfaToken=${mfaToken}&methods=${methods.join()}&enrol=${enrol}`;
    }
    return url.href;
  }

  private allowed(returnTo?: string): string | undefined {
    const href = returnAddress(
      returnTo ?? null,
      this.config.publicUrl,
      this.config.cors.origins,
    )?.href;
    // Percent-encoding can make it outgrow its cookie.
    return href && href.length <= 2000 ? href : undefined;
  }
}

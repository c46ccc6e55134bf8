import { Delete, Get, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Context, ExecutionContext } from '../context/index.js';
import { Answers, BodyOf, Exchange, Http, MonbanController, TextParam } from '../http/index.js';
import { LinkedProvider, LinkStart, Redirect, TokenLink } from './federation.dto.js';
import { LinkingService } from './linking.service.js';
import { Providers } from './providers.js';
import { RedirectService } from './redirect/redirect.service.js';

@ApiTags('Federation')
@MonbanController('users/me/identities')
export class LinkingController {
  constructor(
    private readonly providers: Providers,
    private readonly links: LinkingService,
    private readonly redirects: RedirectService,
  ) {}

  @Get()
  @Answers(200, 'List the providers, and which of them you have linked', [LinkedProvider])
  list(@Context() { principal }: ExecutionContext): Promise<LinkedProvider[]> {
    return this.links.list(principal.user.userId);
  }

  @Post(':name')
  @Answers(204, 'Link a provider by its ID token')
  async link(
    @Context() { principal }: ExecutionContext,
    @TextParam('name') name: string,
    @BodyOf(TokenLink) request: TokenLink,
    @Http() exchange: Exchange,
  ): Promise<void> {
    const provider = this.providers.named(name);
    await this.links.assertMayLink(principal, request.password, exchange);
    await this.links.link(principal.session.id, provider, request, exchange);
  }

  @Post(':name/start')
  @Answers(200, 'Begin to link a provider by redirect', Redirect)
  async start(
    @Context() { principal }: ExecutionContext,
    @TextParam('name') name: string,
    @BodyOf(LinkStart, { required: false }) { password, returnTo }: LinkStart,
    @Http() exchange: Exchange,
  ): Promise<Redirect> {
    const provider = this.providers.named(name);
    await this.links.assertMayLink(principal, password, exchange);
    return {
      url: await this.redirects.begin(
        provider,
        { returnTo, linkFor: principal.session.id },
        exchange,
      ),
    };
  }

  @Delete(':name')
  @Answers(204, 'Unlink a provider, unless it is your only way in')
  unlink(
    @Context() { principal }: ExecutionContext,
    @TextParam('name') name: string,
    @Http() exchange: Exchange,
  ): Promise<void> {
    return this.links.unlink(principal, name, exchange);
  }
}

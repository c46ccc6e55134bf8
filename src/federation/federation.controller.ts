import { Get, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Auth } from '../auth/index.js';
import { Public } from '../context/index.js';
import {
  Answers,
  BodyOf,
  Exchange,
  Http,
  MonbanController,
  QueryOf,
  TextParam,
} from '../http/index.js';
import { ProviderLabel, SignInStart, TokenExchange } from './federation.dto.js';
import { Providers } from './providers.js';
import { RedirectService } from './redirect/redirect.service.js';
import { SignInService } from './sign-in.service.js';

@ApiTags('Federation')
@MonbanController('auth/federation')
export class FederationController {
  constructor(
    private readonly providers: Providers,
    private readonly signIns: SignInService,
    private readonly redirects: RedirectService,
  ) {}

  @Get()
  @Public({ ignoreCredentials: true })
  @Answers(200, 'List the providers that users can sign in with', [ProviderLabel])
  list(): ProviderLabel[] {
    return this.providers.all.map(({ settings: { name, label } }) => ({ name, label }));
  }

  @Post(':name/token')
  @Public({ ignoreCredentials: true })
  @Answers(200, "Exchange a provider's ID token, once, for a sign-in", Auth)
  token(
    @TextParam('name') name: string,
    @BodyOf(TokenExchange) request: TokenExchange,
    @Http() exchange: Exchange,
  ): Promise<Auth> {
    return this.signIns.signIn(this.providers.named(name), request, exchange);
  }

  @Get(':name/start')
  @Public({ ignoreCredentials: true })
  @Answers(302, "Send the browser to the provider's sign-in")
  async start(
    @TextParam('name') name: string,
    @QueryOf(SignInStart) query: SignInStart,
    @Http({ answersItself: true }) exchange: Exchange,
  ): Promise<void> {
    exchange.redirect(await this.redirects.start(this.providers.named(name), query, exchange));
  }

  @Get(':name/callback')
  @Public({ ignoreCredentials: true })
  @Answers(302, 'Receive the browser back from the provider')
  async callback(
    @TextParam('name') name: string,
    @Http({ answersItself: true }) exchange: Exchange,
  ): Promise<void> {
    exchange.redirect(await this.redirects.finish(this.providers.named(name), exchange));
  }
}

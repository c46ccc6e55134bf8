import { Get, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { MonbanConfig } from '../../config/index.js';
import { Public } from '../../context/index.js';
import { Answers, BodyOf, Exchange, Http, MonbanController, TextParam } from '../../http/index.js';
import { INTERACTION_PATH } from '../paths.js';
import { Decision, Step } from './interaction.dto.js';
import { InteractionService } from './interaction.service.js';

@ApiTags('OpenID Connect')
@Public({ ignoreCredentials: true })
@MonbanController(`${INTERACTION_PATH}/:uid`)
export class InteractionController {
  constructor(
    private readonly config: MonbanConfig,
    private readonly interactions: InteractionService,
  ) {}

  @Get()
  @Answers(302, 'Go to the page that asks for sign-in and consent')
  open(@Http({ answersItself: true }) exchange: Exchange, @TextParam('uid') uid: string): void {
    const page = this.config.ui.authorizePage ?? `${this.config.issuer}/ui/authorize`;
    exchange.redirect(`${page.replace(/\/$/, '')}/${encodeURIComponent(uid)}`);
  }

  @Post('continue')
  @Answers(200, 'Ask what an authorization request still needs', Step)
  next(@TextParam('uid') uid: string, @Http() exchange: Exchange): Promise<Step> {
    return this.interactions.next(uid, exchange);
  }

  @Post('decision')
  @Answers(200, 'Allow or deny an authorization request', Step)
  decide(
    @TextParam('uid') uid: string,
    @BodyOf(Decision) { allow }: Decision,
    @Http() exchange: Exchange,
  ): Promise<Step> {
    return this.interactions.decide(uid, allow, exchange);
  }
}

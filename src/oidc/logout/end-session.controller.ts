import { Get, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Public } from '../../context/index.js';
import { Answers, Exchange, Http, MonbanController, TakesForm } from '../../http/index.js';
import { ProtocolService } from '../engine/protocol.service.js';
import { PATHS } from '../paths.js';
import { EndSessionService } from './end-session.service.js';

@ApiTags('OpenID Connect')
@Public({ ignoreCredentials: true })
@MonbanController(PATHS.end_session)
export class EndSessionController {
  constructor(
    private readonly protocol: ProtocolService,
    private readonly logout: EndSessionService,
  ) {}

  @Get()
  @Answers(303, "Sign out at a client's request")
  start(@Http({ answersItself: true }) exchange: Exchange) {
    return this.logout.start(exchange);
  }

  @Post()
  @TakesForm()
  @Answers(303, "Sign out at a client's request, from a form")
  startByForm(@Http({ answersItself: true }) exchange: Exchange) {
    return this.protocol.repeatAsGet(PATHS.end_session, exchange);
  }

  @Post('confirm')
  @TakesForm()
  @Answers(303, 'Answer the question whether to sign out')
  confirm(@Http({ answersItself: true }) exchange: Exchange) {
    return this.logout.confirm(exchange);
  }
}

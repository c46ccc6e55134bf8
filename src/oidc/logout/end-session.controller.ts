import { Get, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Public } from '../../context/index.js';
import { Answers, Exchange, Http, MonbanController } from '../../http/index.js';
import { paramsOf } from '../engine/params.js';
import { ProtocolService } from '../engine/protocol.service.js';
import { AUTH0_LOGOUT, InForm, InQuery, LOGOUT, LOGOUT_ANSWER } from '../parameter-docs.js';
import { PATHS } from '../paths.js';
import { EndSessionService } from './end-session.service.js';

/** Auth0's name for `post_logout_redirect_uri` is `returnTo`. */
function withReturnTo(exchange: Exchange): URLSearchParams {
  const params = paramsOf(exchange);
  for (const address of params.getAll('returnTo'))
    params.append('post_logout_redirect_uri', address);
  return params;
}

@ApiTags('OpenID Connect')
@Public({ ignoreCredentials: true })
@MonbanController()
export class EndSessionController {
  constructor(
    private readonly protocol: ProtocolService,
    private readonly logout: EndSessionService,
  ) {}

  @Get(PATHS.end_session)
  @InQuery(LOGOUT)
  @Answers(303, "Sign out at a client's request")
  start(@Http({ answersItself: true }) exchange: Exchange) {
    return this.logout.start(exchange);
  }

  @Get('v2/logout')
  @InQuery(AUTH0_LOGOUT)
  @Answers(303, 'Sign out, as an app written for Auth0 asks')
  startAsAuth0(@Http({ answersItself: true }) exchange: Exchange) {
    return this.logout.start(exchange, withReturnTo);
  }

  @Post(PATHS.end_session)
  @InForm(LOGOUT)
  @Answers(303, "Sign out at a client's request, from a form")
  startByForm(@Http({ answersItself: true }) exchange: Exchange) {
    return this.protocol.repeatAsGet(PATHS.end_session, exchange);
  }

  @Post(`${PATHS.end_session}/confirm`)
  @InForm(LOGOUT_ANSWER)
  @Answers(303, 'Answer the question whether to sign out')
  confirm(@Http({ answersItself: true }) exchange: Exchange) {
    return this.logout.confirm(exchange);
  }
}

import { Get, Options, Post } from '@nestjs/common';
import { ApiExcludeEndpoint, ApiTags } from '@nestjs/swagger';
import { Public } from '../context/index.js';
import { Answers, Exchange, Http, MonbanController, TextParam } from '../http/index.js';
import { ProtocolService } from './engine/protocol.service.js';
import {
  ABOUT_TOKEN,
  AUTHORIZATION,
  InForm,
  InQuery,
  PUSHED_REQUEST,
  TOKEN_REQUEST,
  USERINFO,
} from './parameter-docs.js';
import { PATHS } from './paths.js';

const DISCOVERY = '/.well-known/openid-configuration';
const METADATA = '/.well-known/oauth-authorization-server';
const { authorization, introspection, revocation, token, userinfo } = PATHS;
const pushed = PATHS.pushed_authorization_request;
const CALLED_BY_PAGES = [DISCOVERY, METADATA, token, userinfo, introspection, revocation, pushed];

const Raw = () => Http({ answersItself: true });

/** Clients prove themselves in OAuth's ways here, so Monban's guard stands aside. */
@ApiTags('OpenID Connect')
@Public({ ignoreCredentials: true })
@MonbanController()
export class ProtocolController {
  constructor(private readonly protocol: ProtocolService) {}

  @Get(DISCOVERY)
  @Answers(200, 'Discover the OpenID provider')
  discovery(@Raw() exchange: Exchange) {
    return this.protocol.discovery(DISCOVERY, exchange);
  }

  @Get(METADATA)
  @Answers(200, 'Discover the authorization server (RFC 8414)')
  metadata(@Raw() exchange: Exchange) {
    return this.protocol.discovery(METADATA, exchange);
  }

  @Get(authorization)
  @InQuery(AUTHORIZATION)
  @Answers(303, 'Start the authorization code flow')
  authorize(@Raw() exchange: Exchange) {
    return this.protocol.authorize(authorization, exchange);
  }

  @Post(authorization)
  @InForm(AUTHORIZATION)
  @Answers(303, 'Start the authorization code flow from a form')
  authorizeByForm(@Raw() exchange: Exchange) {
    return this.protocol.repeatAsGet(authorization, exchange);
  }

  @Get(`${authorization}/:uid`)
  @Answers(303, 'Return to the client, after sign-in and consent')
  resume(@Raw() exchange: Exchange, @TextParam('uid') uid: string) {
    return this.protocol.authorize(`${authorization}/${encodeURIComponent(uid)}`, exchange);
  }

  @Post(pushed)
  @InForm(PUSHED_REQUEST)
  @Answers(201, 'Push an authorization request (RFC 9126)')
  push(@Raw() exchange: Exchange) {
    return this.protocol.pass(pushed, exchange);
  }

  @Post(token)
  @InForm(TOKEN_REQUEST)
  @Answers(200, 'Get tokens for a code, a refresh token or client credentials')
  token(@Raw() exchange: Exchange) {
    return this.protocol.token(exchange);
  }

  @Get(userinfo)
  @Answers(200, "Get the claims of an access token's user")
  userinfo(@Raw() exchange: Exchange) {
    return this.protocol.pass(userinfo, exchange);
  }

  @Post(userinfo)
  @InForm(USERINFO)
  @Answers(200, "Get the claims of an access token's user")
  userinfoByForm(@Raw() exchange: Exchange) {
    return this.protocol.pass(userinfo, exchange);
  }

  @Post(introspection)
  @InForm(ABOUT_TOKEN)
  @Answers(200, 'Ask whether a token is active (RFC 7662)')
  introspect(@Raw() exchange: Exchange) {
    return this.protocol.aboutToken(introspection, exchange);
  }

  @Post(revocation)
  @InForm(ABOUT_TOKEN)
  @Answers(200, 'Revoke a token (RFC 7009)')
  revoke(@Raw() exchange: Exchange) {
    return this.protocol.aboutToken(revocation, exchange);
  }

  /** The engine gives all of them the same answer; which origin may read what is decided later. */
  @Options(CALLED_BY_PAGES)
  @ApiExcludeEndpoint()
  preflight(@Raw() exchange: Exchange) {
    return this.protocol.pass(userinfo, exchange);
  }
}

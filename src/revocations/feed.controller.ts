import { Get } from '@nestjs/common';
import { ApiProduces, ApiTags } from '@nestjs/swagger';
import { Public } from '../context/index.js';
import { Answers, Exchange, Http, MonbanController } from '../http/index.js';
import { Feed } from './feed.js';

/** The caller is a client and not a user, so `FeedAccess` stands in for Monban's guard. */
@ApiTags('OpenID Connect')
@Public({ ignoreCredentials: true })
@MonbanController('oauth/revocations')
export class FeedController {
  constructor(private readonly feed: Feed) {}

  @Get()
  @ApiProduces('text/event-stream')
  @Answers(200, 'Follow revocations, with a token from the client_credentials grant')
  follow(@Http({ answersItself: true }) exchange: Exchange): Promise<void> {
    return this.feed.follow(exchange);
  }
}

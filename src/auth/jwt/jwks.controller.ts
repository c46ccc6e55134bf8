import type { JsonWebKey } from 'node:crypto';
import { Get } from '@nestjs/common';
import { ApiProperty, ApiTags } from '@nestjs/swagger';
import { Public } from '../../context/index.js';
import { Answers, Exchange, Http, MonbanController } from '../../http/index.js';
import { Keyring } from '../../keys/index.js';

const ALLOW_ORIGIN = 'access-control-allow-origin';

class KeySet {
  @ApiProperty({ type: [Object] }) keys!: JsonWebKey[];
}

@ApiTags('Service')
@MonbanController('.well-known')
export class JwksController {
  constructor(private readonly keyring: Keyring) {}

  /** While the database is away, other services still get the last keys that this instance saw. */
  @Get('jwks.json')
  @Public({ ignoreCredentials: true })
  @Answers(200, 'Get the public keys that verify tokens', KeySet)
  async keys(@Http() exchange: Exchange): Promise<KeySet> {
    await this.keyring.reloadIfReachable();
    exchange.setHeader('cache-control', 'public, max-age=60');
    // Any page may check a signature. A listed origin has been named already, for calls with cookies.
    if (!exchange.response.getHeader(ALLOW_ORIGIN)) exchange.setHeader(ALLOW_ORIGIN, '*');
    return { keys: this.keyring.publicKeys() };
  }
}

import { Injectable } from '@nestjs/common';
import type { Principal } from '../../context/index.js';
import type { Exchange, RequestSource } from '../../http/index.js';

/** Returns nothing for a token that does not name one of its issuers. */
type Reader = (token: string, source: RequestSource) => Promise<Principal> | undefined;

/** Where federation, which sits above this module, plugs in other providers' bearer tokens. */
@Injectable()
export class OutsideBearers {
  private reader?: Reader;

  readWith(reader: Reader): void {
    this.reader = reader;
  }

  authenticate(exchange: Exchange): Promise<Principal> | undefined {
    const token =
      this.reader && /^Bearer +(\S+)$/i.exec(exchange.header('authorization') ?? '')?.[1];
    return token ? this.reader?.(token, exchange) : undefined;
  }
}

import { Injectable } from '@nestjs/common';
import { MonbanConfig, type ProviderConfig } from '../config/index.js';
import { MonbanError } from '../http/index.js';
import {
  type Expectations,
  type JoseError,
  TokenValidator,
  type ValidToken,
} from '../jose/index.js';

/** A token that its provider vouches for. */
export interface Assertion extends ValidToken {
  provider: OutsideProvider;
}

/** OpenID Connect allows a subject 255 characters; the rest is for the name of its issuer. */
const STORABLE_SUBJECT = /^[^\p{Cc}\p{Cs}]{1,600}$/u;

/** Keys that cannot be had say nothing against a token, so that is a 503 and its cause is logged. */
function refusalFor(error: JoseError): MonbanError {
  if (error.code === 'keys_unavailable')
    return new MonbanError('unavailable', { cause: error, retryAfter: 5 });
  return new MonbanError('token_invalid', {
    reason: error.code === 'claim_mismatch' ? `wrong_${error.claim}` : error.code,
  });
}

export class OutsideProvider {
  readonly name: string;
  readonly validator: TokenValidator;

  constructor(readonly settings: ProviderConfig) {
    const { name, type, clockTolerance, maxTokenAge } = settings;
    this.name = name;
    this.validator = new TokenValidator({ [type]: settings, clockTolerance, maxTokenAge });
  }

  async verify(token: string, expected: Expectations): Promise<Assertion> {
    const result = await this.validator.validate(token, expected);
    if (!result.valid) throw refusalFor(result.error);
    if (!STORABLE_SUBJECT.test(result.subject))
      throw new MonbanError('token_invalid', { reason: 'wrong_sub' });
    // A token dated ahead would outlive a logout-all, which goes by `iat`.
    if (result.payload.iat > Date.now() / 1000 + this.settings.clockTolerance) {
      throw new MonbanError('token_invalid', { reason: 'wrong_iat' });
    }
    return { ...result, provider: this };
  }
}

@Injectable()
export class Providers {
  readonly all: OutsideProvider[];

  constructor(config: MonbanConfig) {
    this.all = config.federation.providers.map((settings) => new OutsideProvider(settings));
  }

  named(name: string): OutsideProvider {
    const provider = this.all.find((each) => each.name === name);
    if (!provider) throw new MonbanError('not_found');
    return provider;
  }
}

import { Post, UseGuards } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { AddressThrottlerGuard, Auth } from '../../auth/index.js';
import { Public } from '../../context/index.js';
import { Answers, BodyOf, Exchange, Http, MonbanController } from '../../http/index.js';
import { PasskeySignInService } from './passkey-sign-in.service.js';
import { PasskeyOptions, PasskeyRequest, PasskeySignIn } from './passkey.dto.js';

@ApiTags('Second factors')
@Public({ ignoreCredentials: true })
@MonbanController('auth/passkey')
export class PasskeyController {
  constructor(private readonly signIns: PasskeySignInService) {}

  @Post('options')
  @Answers(
    200,
    'Begin to sign in with a passkey, or to answer an mfaToken with one',
    PasskeyOptions,
  )
  options(
    @BodyOf(PasskeyRequest, { required: false }) request: PasskeyRequest,
  ): Promise<PasskeyOptions> {
    return this.signIns.options(request);
  }

  @Post('verify')
  @UseGuards(AddressThrottlerGuard)
  @Answers(200, 'Sign in with a passkey alone', Auth)
  verify(@BodyOf(PasskeySignIn) request: PasskeySignIn, @Http() exchange: Exchange): Promise<Auth> {
    return this.signIns.signIn(request, exchange);
  }
}

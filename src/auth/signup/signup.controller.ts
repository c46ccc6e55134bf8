import { Post, UseGuards } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Public } from '../../context/index.js';
import { Answers, BodyOf, Exchange, Http, MonbanController } from '../../http/index.js';
import { Auth } from '../auth.dto.js';
import { AddressThrottlerGuard } from '../limits/address-throttler.guard.js';
import { SignupRequest } from './signup.dto.js';
import { SignupService } from './signup.service.js';

@ApiTags('Sign-in')
@MonbanController('auth')
export class SignupController {
  constructor(private readonly signups: SignupService) {}

  @Post('signup')
  @Public({ ignoreCredentials: true })
  @UseGuards(AddressThrottlerGuard)
  @Answers(201, 'Create an account, as the admin of a new tenant', Auth)
  signUp(@BodyOf(SignupRequest) request: SignupRequest, @Http() exchange: Exchange): Promise<Auth> {
    return this.signups.signUp(request, exchange);
  }
}

import { Post, UseGuards } from '@nestjs/common';
import { ApiAcceptedResponse, ApiTags } from '@nestjs/swagger';
import { AddressThrottlerGuard, Auth } from '../../auth/index.js';
import { Public } from '../../context/index.js';
import { Answers, BodyOf, Exchange, Http, MonbanController } from '../../http/index.js';
import { CodeSent } from '../codes/codes.dto.js';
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
  @ApiAcceptedResponse({ type: CodeSent, description: 'Under auth.signup=verified' })
  async signUp(
    @BodyOf(SignupRequest) request: SignupRequest,
    @Http() exchange: Exchange,
  ): Promise<Auth | CodeSent> {
    const answer = await this.signups.signUp(request, exchange);
    if (!('user' in answer)) exchange.response.status(202);
    return answer;
  }
}

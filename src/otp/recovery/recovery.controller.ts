import { Get, Post, UseGuards } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { AddressThrottlerGuard } from '../../auth/index.js';
import { Public } from '../../context/index.js';
import { Answers, BodyOf, Exchange, Http, MonbanController, QueryOf } from '../../http/index.js';
import { CodeSent } from '../codes/codes.dto.js';
import { PasswordResetService } from './password-reset.service.js';
import { PasswordReset, ResetLink, ResetRequest, Validity } from './recovery.dto.js';

@ApiTags('Codes')
@MonbanController('auth')
@UseGuards(AddressThrottlerGuard)
export class RecoveryController {
  constructor(private readonly resets: PasswordResetService) {}

  @Post('password-reset-request')
  @Public({ ignoreCredentials: true })
  @Answers(202, 'Mail a link for choosing a new password, if the address has an account', CodeSent)
  request(
    @BodyOf(ResetRequest) { email }: ResetRequest,
    @Http() exchange: Exchange,
  ): Promise<CodeSent> {
    return this.resets.request(email, exchange);
  }

  @Get('password-reset/verify')
  @Public({ ignoreCredentials: true })
  @Answers(200, 'Ask whether a reset token is good, without using it up', Validity)
  verify(@QueryOf(ResetLink) { token }: ResetLink): Promise<Validity> {
    return this.resets.validityOf(token);
  }

  @Post('password-reset')
  @Public({ ignoreCredentials: true })
  @Answers(204, 'Choose a new password, and end every session')
  reset(@BodyOf(PasswordReset) request: PasswordReset, @Http() exchange: Exchange): Promise<void> {
    return this.resets.reset(request, exchange);
  }
}

import { Post, Put } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Context, ExecutionContext, Public } from '../../context/index.js';
import { Answers, BodyOf, Exchange, Http, MonbanController } from '../../http/index.js';
import { Auth } from '../auth.dto.js';
import { PasswordChangeService } from './password-change.service.js';
import { PasswordSignInService } from './password-sign-in.service.js';
import { LoginRequest, PasswordChange } from './password.dto.js';

@MonbanController()
export class PasswordController {
  constructor(
    private readonly signIns: PasswordSignInService,
    private readonly changes: PasswordChangeService,
  ) {}

  @Post('auth/login')
  @Public({ ignoreCredentials: true })
  @ApiTags('Sign-in')
  @Answers(200, 'Sign in with a password', Auth)
  login(@BodyOf(LoginRequest) request: LoginRequest, @Http() exchange: Exchange): Promise<Auth> {
    return this.signIns.signIn(request, exchange);
  }

  @Put('users/me/password')
  @ApiTags('Account')
  @Answers(204, 'Change your password, and end your other sessions')
  change(
    @Context() { principal }: ExecutionContext,
    @BodyOf(PasswordChange) request: PasswordChange,
    @Http() exchange: Exchange,
  ): Promise<void> {
    return this.changes.change(principal, request, exchange);
  }
}

import { Delete, Get, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Context, EvenIfSuspended, ExecutionContext } from '../context/index.js';
import { Answers, IdParam, MonbanController, MonbanError } from '../http/index.js';
import { DeviceSession, Revoked } from './device-session.dto.js';
import { SessionsService } from './sessions.service.js';
import { SignOutService } from './sign-out.service.js';

@ApiTags('Account')
@EvenIfSuspended()
@MonbanController('users/me')
export class MySessionsController {
  constructor(
    private readonly sessions: SessionsService,
    private readonly signOut: SignOutService,
  ) {}

  @Get('sessions')
  @Answers(200, 'List the devices that you are signed in on', [DeviceSession])
  list(@Context() { principal }: ExecutionContext): Promise<DeviceSession[]> {
    return this.sessions.listOf(principal.user.userId, principal.session.id);
  }

  @Delete('sessions/:id')
  @Answers(204, 'Sign one of your devices out')
  async end(@Context() { principal, source }: ExecutionContext, @IdParam() id: string) {
    if (!(await this.signOut.endOwn(principal, id, source))) throw new MonbanError('not_found');
  }

  @Post('logout-all')
  @Answers(200, 'Sign out everywhere, here too', Revoked)
  endAll(@Context() { principal, source }: ExecutionContext): Promise<Revoked> {
    return this.signOut.endAll(principal, { userId: principal.user.userId }, source);
  }
}

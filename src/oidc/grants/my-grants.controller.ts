import { Delete, Get } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Context, EvenIfSuspended, ExecutionContext } from '../../context/index.js';
import { Answers, MonbanController, MonbanError, TextParam } from '../../http/index.js';
import { ConnectedApp } from './connected-app.dto.js';
import { Consents } from './consents.js';
import { GrantEndingService } from './grant-ending.service.js';

@ApiTags('Account')
@EvenIfSuspended()
@MonbanController('users/me/grants')
export class MyGrantsController {
  constructor(
    private readonly consents: Consents,
    private readonly ending: GrantEndingService,
  ) {}

  @Get()
  @Answers(200, 'List the apps that you have signed in to', [ConnectedApp])
  list(@Context() { principal }: ExecutionContext): Promise<ConnectedApp[]> {
    return this.consents.listOf(principal.user.userId);
  }

  @Delete(':clientId')
  @Answers(204, "Withdraw your consent, and end all of an app's tokens")
  withdraw(
    @Context() { principal, source }: ExecutionContext,
    @TextParam('clientId') clientId: string,
  ): Promise<void> {
    if (clientId.includes('\0')) throw new MonbanError('not_found');
    return this.ending.withdraw(principal, clientId, source);
  }
}

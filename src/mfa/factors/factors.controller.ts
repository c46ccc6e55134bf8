import { Delete, Get, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Context, EvenIfSuspended, ExecutionContext } from '../../context/index.js';
import { Answers, BodyOf, Exchange, Http, IdParam, MonbanController } from '../../http/index.js';
import { FactorUpkeepService } from './factor-upkeep.service.js';
import { FactorChange, FactorOverview, NewRecoveryCodes } from './factors.dto.js';
import { Factors } from './factors.js';

@ApiTags('Second factors')
@EvenIfSuspended()
@MonbanController('users/me')
export class FactorsController {
  constructor(
    private readonly factors: Factors,
    private readonly upkeep: FactorUpkeepService,
  ) {}

  @Get('factors')
  @Answers(200, 'List your second factors', FactorOverview)
  list(@Context() { principal }: ExecutionContext): Promise<FactorOverview> {
    return this.factors.of(principal.user.userId);
  }

  @Delete('totp')
  @Answers(204, 'Remove your authenticator app')
  removeTotp(
    @Context() { principal }: ExecutionContext,
    @BodyOf(FactorChange, { required: false }) { password }: FactorChange,
    @Http() exchange: Exchange,
  ): Promise<void> {
    return this.upkeep.removeTotp({ principal, password, exchange });
  }

  @Delete('passkeys/:id')
  @Answers(204, 'Remove one of your passkeys')
  removePasskey(
    @Context() { principal }: ExecutionContext,
    @IdParam() id: string,
    @BodyOf(FactorChange, { required: false }) { password }: FactorChange,
    @Http() exchange: Exchange,
  ): Promise<void> {
    return this.upkeep.removePasskey(id, { principal, password, exchange });
  }

  @Post('recovery-codes')
  @Answers(200, 'Replace your recovery codes', NewRecoveryCodes)
  replaceRecoveryCodes(
    @Context() { principal }: ExecutionContext,
    @BodyOf(FactorChange, { required: false }) { password }: FactorChange,
    @Http() exchange: Exchange,
  ): Promise<NewRecoveryCodes> {
    return this.upkeep.replaceRecoveryCodes({ principal, password, exchange });
  }
}

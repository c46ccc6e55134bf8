import { Delete, Get } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Context, ExecutionContext, Roles } from '../../context/index.js';
import { Answers, Exchange, Http, IdParam, MonbanController } from '../../http/index.js';
import { FactorOverview, FactorResetService, Factors } from '../../mfa/index.js';

@ApiTags('Administration')
@Roles('ROLE_SYSTEM_ADMIN')
@MonbanController('admin/users/:id/factors')
export class FactorAdminController {
  constructor(
    private readonly factors: Factors,
    private readonly resets: FactorResetService,
  ) {}

  @Get()
  @Answers(200, "List a user's second factors", FactorOverview)
  list(@IdParam() userId: string): Promise<FactorOverview> {
    return this.factors.of(userId);
  }

  @Delete()
  @Answers(204, "Remove a user's second factors, and end their sessions")
  reset(
    @Context() { principal }: ExecutionContext,
    @IdParam() userId: string,
    @Http() exchange: Exchange,
  ): Promise<void> {
    return this.resets.reset(userId, principal, exchange);
  }
}

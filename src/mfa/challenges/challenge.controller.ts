import { Post, UseGuards } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { AddressThrottlerGuard, MfaChallenge } from '../../auth/index.js';
import { Context, EvenIfSuspended, ExecutionContext, Public } from '../../context/index.js';
import { Answers, BodyOf, Exchange, Http, MonbanController } from '../../http/index.js';
import { SecondStep, SecondStepAuth } from './challenge.dto.js';
import { Challenger } from './challenger.js';
import { SecondStepService } from './second-step.service.js';

@ApiTags('Second factors')
@MonbanController('auth/mfa')
@UseGuards(AddressThrottlerGuard)
export class ChallengeController {
  constructor(
    private readonly challenger: Challenger,
    private readonly secondSteps: SecondStepService,
  ) {}

  @Post('challenge')
  @EvenIfSuspended()
  @Answers(200, 'Get an mfaToken, to show a second factor without signing in again', MfaChallenge)
  challenge(
    @Context() { principal }: ExecutionContext,
    @Http() exchange: Exchange,
  ): Promise<MfaChallenge> {
    return this.challenger.stepUp(principal, exchange);
  }

  @Post('verify')
  @Public({ ignoreCredentials: true })
  @Answers(200, 'Finish a sign-in with a code or a passkey', SecondStepAuth)
  verify(
    @BodyOf(SecondStep) request: SecondStep,
    @Http() exchange: Exchange,
  ): Promise<SecondStepAuth> {
    return this.secondSteps.verify(request, exchange);
  }
}

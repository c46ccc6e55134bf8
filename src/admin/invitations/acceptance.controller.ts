import { Get, Post, UseGuards } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { AddressThrottlerGuard, Auth } from '../../auth/index.js';
import { Context, EvenIfSuspended, ExecutionContext, Public } from '../../context/index.js';
import { Answers, BodyOf, Exchange, Http, MonbanController, QueryOf } from '../../http/index.js';
import { AcceptanceService } from './acceptance.service.js';
import { Acceptance, InvitationPreview, InvitationToken } from './invitation.dto.js';

@ApiTags('Sign-in')
@MonbanController('auth/invitations')
export class AcceptanceController {
  constructor(private readonly acceptance: AcceptanceService) {}

  @Get('verify')
  @Public({ ignoreCredentials: true })
  @Answers(200, 'Read an invitation without using it up', InvitationPreview)
  verify(@QueryOf(InvitationToken) { token }: InvitationToken): Promise<InvitationPreview> {
    return this.acceptance.preview(token);
  }

  @Post('accept')
  @Public()
  @EvenIfSuspended()
  @UseGuards(AddressThrottlerGuard)
  @Answers(200, 'Join a tenant: signed in as the invited address, or with a new password', Auth)
  accept(
    @BodyOf(Acceptance) request: Acceptance,
    @Context() context: ExecutionContext,
    @Http() exchange: Exchange,
  ): Promise<Auth> {
    return this.acceptance.accept(request, context, exchange);
  }
}

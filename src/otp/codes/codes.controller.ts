import { applyDecorators, Post, UseGuards } from '@nestjs/common';
import { ApiExtraModels, ApiOkResponse, ApiTags, refs } from '@nestjs/swagger';
import { AddressThrottlerGuard, Auth } from '../../auth/index.js';
import { EvenIfSuspended, Public } from '../../context/index.js';
import { Answers, BodyOf, Exchange, Http, MonbanController } from '../../http/index.js';
import { CodeRequestService } from './code-request.service.js';
import {
  CodeRequest,
  CodeSent,
  CodeVerification,
  LinkVerification,
  ResetToken,
  Verified,
} from './codes.dto.js';
import { type Verification, VerificationService } from './verification.service.js';

/** Public, but a session is read, because it can stand in for the password. */
const Verifies = (summary: string) =>
  applyDecorators(
    Public(),
    EvenIfSuspended(),
    Answers(200, summary),
    ApiExtraModels(Auth, Verified, ResetToken),
    ApiOkResponse({ schema: { oneOf: refs(Auth, Verified, ResetToken) } }),
  );

@ApiTags('Codes')
@MonbanController('auth/otp')
@UseGuards(AddressThrottlerGuard)
export class CodesController {
  constructor(
    private readonly requests: CodeRequestService,
    private readonly verifications: VerificationService,
  ) {}

  @Post('request')
  @Public({ ignoreCredentials: true })
  @Answers(202, 'Mail a code and link, if the address has an account', CodeSent)
  request(
    @BodyOf(CodeRequest) request: CodeRequest,
    @Http() exchange: Exchange,
  ): Promise<CodeSent> {
    return this.requests.request(request, exchange);
  }

  @Post('resend')
  @Public({ ignoreCredentials: true })
  @Answers(202, 'Mail a new code and link, which cancel the old ones', CodeSent)
  resend(@BodyOf(CodeRequest) request: CodeRequest, @Http() exchange: Exchange): Promise<CodeSent> {
    return this.requests.request(request, exchange);
  }

  @Post('verify')
  @Verifies('Use a mailed code')
  verify(
    @BodyOf(CodeVerification) request: CodeVerification,
    @Http() exchange: Exchange,
  ): Promise<Verification> {
    return this.verifications.byCode(request, exchange);
  }

  @Post('magic-verify')
  @Verifies("Use a mailed link's token")
  verifyLink(
    @BodyOf(LinkVerification) request: LinkVerification,
    @Http() exchange: Exchange,
  ): Promise<Verification> {
    return this.verifications.byLink(request, exchange);
  }
}

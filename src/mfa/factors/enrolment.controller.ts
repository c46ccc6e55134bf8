import { Post, UseGuards } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { AddressThrottlerGuard } from '../../auth/index.js';
import { Context, EvenIfSuspended, ExecutionContext, Public } from '../../context/index.js';
import { Answers, BodyOf, Exchange, Http, MonbanController } from '../../http/index.js';
import { asText } from '../fields.js';
import { PasskeyEnrolmentService } from '../passkeys/passkey-enrolment.service.js';
import { PasskeyOptions } from '../passkeys/passkey.dto.js';
import { TotpEnrolmentService } from '../totp/totp-enrolment.service.js';
import { Enrolment } from './enrolment.js';
import {
  EnrolmentStart,
  NewPasskey,
  NewRecoveryCodes,
  PasskeyRegistration,
  TotpConfirmation,
  TotpSetup,
} from './factors.dto.js';

/** Public to the guard, because an `mfaToken` can stand in for a session. `callerOf` needs one of them. */
@ApiTags('Second factors')
@Public()
@EvenIfSuspended()
@MonbanController('users/me')
@UseGuards(AddressThrottlerGuard)
export class EnrolmentController {
  constructor(
    private readonly enrolment: Enrolment,
    private readonly totp: TotpEnrolmentService,
    private readonly passkeys: PasskeyEnrolmentService,
  ) {}

  @Post('totp')
  @Answers(200, 'Begin to add an authenticator app, signed in or with an mfaToken', TotpSetup)
  async beginTotp(
    @Context() context: ExecutionContext,
    @BodyOf(EnrolmentStart, { required: false }) { mfaToken, password }: EnrolmentStart,
    @Http() exchange: Exchange,
  ): Promise<TotpSetup> {
    const caller = await this.enrolment.callerOf(context, mfaToken, exchange);
    return this.totp.begin(caller, password, exchange);
  }

  @Post('totp/confirm')
  @Answers(200, "Confirm the app's first code; with an mfaToken, also sign in", NewRecoveryCodes)
  async confirmTotp(
    @Context() context: ExecutionContext,
    @BodyOf(TotpConfirmation) { mfaToken, code }: TotpConfirmation,
    @Http() exchange: Exchange,
  ): Promise<NewRecoveryCodes> {
    const caller = await this.enrolment.callerOf(context, mfaToken, exchange);
    return this.totp.confirm(caller, asText(code), exchange);
  }

  @Post('passkeys/options')
  @Answers(200, 'Begin to add a passkey, signed in or with an mfaToken', PasskeyOptions)
  async beginPasskey(
    @Context() context: ExecutionContext,
    @BodyOf(EnrolmentStart, { required: false }) { mfaToken, password }: EnrolmentStart,
    @Http() exchange: Exchange,
  ): Promise<PasskeyOptions> {
    const caller = await this.enrolment.callerOf(context, mfaToken, exchange);
    return this.passkeys.begin(caller, password, exchange);
  }

  @Post('passkeys')
  @Answers(201, 'Add the passkey; with an mfaToken, also sign in', NewPasskey)
  async addPasskey(
    @Context() context: ExecutionContext,
    @BodyOf(PasskeyRegistration) request: PasskeyRegistration,
    @Http() exchange: Exchange,
  ): Promise<NewPasskey> {
    const caller = await this.enrolment.callerOf(context, request.mfaToken, exchange);
    return this.passkeys.add(caller, request, exchange);
  }
}

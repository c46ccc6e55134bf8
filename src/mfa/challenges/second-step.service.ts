import { Injectable } from '@nestjs/common';
import { type AuditEvent, AuthAuditLogger } from '../../audit/index.js';
import type { Auth } from '../../auth/index.js';
import { type Exchange, MonbanError } from '../../http/index.js';
import { enrollerOf } from '../factors/enrolment.js';
import { asText } from '../fields.js';
import { PasskeyAssertions } from '../passkeys/passkey-assertions.js';
import { RecoveryCodes } from '../recovery/recovery-codes.js';
import { TotpEnrolmentService } from '../totp/totp-enrolment.service.js';
import { isTotpCode, TotpSecrets } from '../totp/totp-secrets.js';
import type { SecondStep, SecondStepAuth } from './challenge.dto.js';
import { type Challenge, Challenges, eventOf, type Shown } from './challenges.js';
import { CodeGuesses } from './code-guesses.js';

/** Takes the answer to a challenge, and finishes its sign-in. */
@Injectable()
export class SecondStepService {
  constructor(
    private readonly challenges: Challenges,
    private readonly guesses: CodeGuesses,
    private readonly totp: TotpSecrets,
    private readonly recoveryCodes: RecoveryCodes,
    private readonly assertions: PasskeyAssertions,
    private readonly totpEnrolment: TotpEnrolmentService,
    private readonly audit: AuthAuditLogger,
  ) {}

  async verify(
    { mfaToken, code, passkey }: SecondStep,
    exchange: Exchange,
  ): Promise<SecondStepAuth> {
    const answer = answerIn(code, passkey);
    const unknown: AuditEvent = { type: 'login' };
    const challenge = await this.audit.recordingRefusal(unknown, exchange, () =>
      this.challenges.byToken(mfaToken),
    );
    if (challenge.enrol && typeof answer === 'string') {
      const enrolled = await this.totpEnrolment.confirm(enrollerOf(challenge), answer, exchange);
      return enrolled as Auth & typeof enrolled;
    }

    const shown = await this.audit.recordingRefusal(eventOf(challenge), exchange, () =>
      typeof answer === 'string'
        ? this.checkCode(challenge, answer, exchange)
        : this.assertions.check(answer, challenge),
    );
    return this.challenges.finish(challenge, shown, exchange);
  }

  private checkCode(challenge: Challenge, code: string, exchange: Exchange): Promise<Shown> {
    const { userId } = challenge;
    const isRecoveryCode = !isTotpCode(code);
    return this.guesses.attempt({ userId, challenge, isRecoveryCode }, exchange, (tx) =>
      isRecoveryCode
        ? this.recoveryCodes.check(tx, challenge, code, exchange)
        : this.totp.check(tx, userId, code),
    );
  }
}

function answerIn(code: SecondStep['code'], passkey: SecondStep['passkey']) {
  if (code !== undefined && !passkey) return asText(code);
  if (passkey && code === undefined) return passkey;
  const message = passkey ? 'cannot be given with passkey' : 'is required';
  throw MonbanError.invalid({ field: 'code', message });
}

import { Module } from '@nestjs/common';
import { AuditModule } from '../audit/index.js';
import { AuthModule } from '../auth/index.js';
import { KeysModule } from '../keys/index.js';
import { MailModule } from '../mail/index.js';
import { SessionsModule } from '../sessions/index.js';
import { UsersModule } from '../users/index.js';
import { ChallengeController } from './challenges/challenge.controller.js';
import { Challenger } from './challenges/challenger.js';
import { Challenges } from './challenges/challenges.js';
import { CodeGuesses } from './challenges/code-guesses.js';
import { SecondStepService } from './challenges/second-step.service.js';
import { ChangeRules } from './factors/change-rules.js';
import { Enrolment } from './factors/enrolment.js';
import { FactorNews } from './factors/factor-news.js';
import { FactorResetService } from './factors/factor-reset.service.js';
import { FactorUpkeepService } from './factors/factor-upkeep.service.js';
import { EnrolmentController } from './factors/enrolment.controller.js';
import { FactorsController } from './factors/factors.controller.js';
import { Factors } from './factors/factors.js';
import { CeremonyChallenges } from './passkeys/ceremony-challenges.js';
import { PasskeyAssertions } from './passkeys/passkey-assertions.js';
import { PasskeyEnrolmentService } from './passkeys/passkey-enrolment.service.js';
import { PasskeySignInService } from './passkeys/passkey-sign-in.service.js';
import { PasskeyController } from './passkeys/passkey.controller.js';
import { Passkeys } from './passkeys/passkeys.js';
import { RelyingParty } from './passkeys/relying-party.js';
import { RecoveryCodes } from './recovery/recovery-codes.js';
import { TotpEnrolmentService } from './totp/totp-enrolment.service.js';
import { TotpResealing } from './totp/totp-resealing.js';
import { TotpSecrets } from './totp/totp-secrets.js';

@Module({
  imports: [AuthModule, SessionsModule, UsersModule, AuditModule, KeysModule, MailModule],
  controllers: [ChallengeController, PasskeyController, EnrolmentController, FactorsController],
  providers: [
    ...[Challenges, Challenger, CodeGuesses, SecondStepService],
    ...[Factors, ChangeRules, Enrolment, FactorNews, FactorUpkeepService, FactorResetService],
    ...[TotpSecrets, TotpResealing, TotpEnrolmentService, RecoveryCodes],
    ...[Passkeys, RelyingParty, CeremonyChallenges, PasskeyAssertions],
    ...[PasskeyEnrolmentService, PasskeySignInService],
  ],
  exports: [Factors, FactorResetService, CodeGuesses],
})
export class MfaModule {}

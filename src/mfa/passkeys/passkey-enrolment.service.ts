import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { AuthAuditLogger } from '../../audit/index.js';
import { MonbanConfig } from '../../config/index.js';
import type { Transaction } from '../../database/index.js';
import { type Exchange, MonbanError } from '../../http/index.js';
import { additionBy, type Enroller, Enrolment } from '../factors/enrolment.js';
import { FactorNews } from '../factors/factor-news.js';
import type { NewPasskey, PasskeyRegistration } from '../factors/factors.dto.js';
import { Factors } from '../factors/factors.js';
import { RecoveryCodes } from '../recovery/recovery-codes.js';
import { CeremonyChallenges } from './ceremony-challenges.js';
import type { PasskeyOptions } from './passkey.dto.js';
import { Passkeys } from './passkeys.js';
import { ALGORITHMS, readRegistration } from './registration.js';
import { amrOf, handleOf, RelyingParty } from './relying-party.js';
import { webauthn } from './webauthn.js';

/** Browsers refuse a longer list of credentials than 64. */
const MOST_PASSKEYS = 32;

/** The challenge carries the permission that `begin` checked, to that caller alone. */
const purposeOf = ({ principal, challenge }: Enroller) =>
  `create:${principal ? principal.session.id : challenge.hash}`;

const refuse = (message: string) => MonbanError.invalid({ field: 'passkey', message });

@Injectable()
export class PasskeyEnrolmentService {
  constructor(
    private readonly config: MonbanConfig,
    private readonly party: RelyingParty,
    private readonly enrolment: Enrolment,
    private readonly factors: Factors,
    private readonly passkeys: Passkeys,
    private readonly ceremonies: CeremonyChallenges,
    private readonly recoveryCodes: RecoveryCodes,
    private readonly news: FactorNews,
    private readonly audit: AuthAuditLogger,
  ) {}

  begin(
    caller: Enroller,
    password: string | null | undefined,
    exchange: Exchange,
  ): Promise<PasskeyOptions> {
    const event = additionBy(caller, { factor: 'passkey' });
    return this.audit.recordingRefusal(event, exchange, async () => {
      const rpID = this.party.id;
      const user = await this.enrolment.begin(caller, password, exchange);
      const { generateRegistrationOptions } = await webauthn();
      const options = await generateRegistrationOptions({
        rpID,
        rpName: this.config.brand.name,
        userID: handleOf(user.userId),
        userName: user.email ?? user.username ?? user.displayName,
        userDisplayName: user.displayName,
        ...(await this.ceremonies.issue(purposeOf(caller))),
        excludeCredentials: await this.passkeys.descriptorsOf(user.userId),
        authenticatorSelection: { residentKey: 'preferred', userVerification: 'preferred' },
        supportedAlgorithmIDs: ALGORITHMS,
      });
      return { options };
    });
  }

  add(caller: Enroller, request: PasskeyRegistration, exchange: Exchange): Promise<NewPasskey> {
    const { userId } = caller;
    const added: NewPasskey = { id: randomUUID(), name: request.name ?? 'Passkey' };
    const event = additionBy(caller, { factor: 'passkey', passkeyId: added.id });
    return this.audit.recordingRefusal(event, exchange, async () => {
      const ceremony = this.ceremonies.expect(purposeOf(caller));
      const expectations = { ...this.party.expectations, expectedChallenge: ceremony.isOurs };
      const made = await readRegistration(request.passkey, expectations);
      if (!made) throw refuse('must answer the options that you were given');

      const spend = async (tx: Transaction) => {
        if (!(await ceremony.spend(tx))) throw refuse('answers options that are used or expired');
      };
      const shown = { factor: amrOf(made.credentialDeviceType), spend };
      return this.enrolment.complete(caller, shown, exchange, async (tx) => {
        const isFirst = !(await this.factors.any(tx, userId));
        if (!(await this.passkeys.add(tx, added.id, added.name, { ...made.credential, userId }))) {
          throw refuse('is registered already');
        }
        if ((await this.passkeys.descriptorsOf(userId, tx)).length > MOST_PASSKEYS) {
          throw refuse(`is one more than the ${MOST_PASSKEYS} that an account can have`);
        }
        await this.news.announce(tx, event, exchange);
        return isFirst
          ? { ...added, recoveryCodes: await this.recoveryCodes.replace(tx, userId) }
          : added;
      });
    });
  }
}

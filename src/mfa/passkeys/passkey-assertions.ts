import { Injectable } from '@nestjs/common';
import type { AuthenticationResponseJSON } from '@simplewebauthn/server';
import type { Transaction } from '../../database/index.js';
import { MonbanError } from '../../http/index.js';
import type { Challenge, Shown } from '../challenges/challenges.js';
import { CeremonyChallenges } from './ceremony-challenges.js';
import type { PasskeyOptions } from './passkey.dto.js';
import { Passkeys } from './passkeys.js';
import { amrOf, handleOf, RelyingParty } from './relying-party.js';
import { webauthn } from './webauthn.js';

const purposeOf = (challenge?: Challenge) => `get:${challenge?.hash ?? 'anyone'}`;

/**
 * A passkey's signature: the answer to a challenge, or else a whole sign-in. For that the
 * authenticator must have verified its user, whose PIN or fingerprint is the other factor.
 */
@Injectable()
export class PasskeyAssertions {
  constructor(
    private readonly party: RelyingParty,
    private readonly passkeys: Passkeys,
    private readonly ceremonies: CeremonyChallenges,
  ) {}

  async optionsFor(challenge?: Challenge): Promise<PasskeyOptions> {
    const { generateAuthenticationOptions } = await webauthn();
    const options = await generateAuthenticationOptions({
      rpID: this.party.id,
      ...(await this.ceremonies.issue(purposeOf(challenge))),
      allowCredentials: challenge && (await this.passkeys.descriptorsOf(challenge.userId)),
      userVerification: challenge ? 'preferred' : 'required',
    });
    return { options };
  }

  /** @param identified is told whose passkey it claims to be, before that is checked. */
  async check(
    response: AuthenticationResponseJSON,
    challenge?: Challenge,
    identified?: (userId: string) => void,
  ): Promise<Shown & { userId: string }> {
    const refuse = (reason: string) =>
      new MonbanError(challenge ? 'otp_invalid' : 'invalid_credentials', {
        detail: 'The passkey was not accepted.',
        reason,
      });
    const { expectations } = this.party;
    const credential = await this.passkeys.find(response.id);
    if (!credential) throw refuse('unknown_passkey');
    const { userId } = credential;
    identified?.(userId);
    const { userHandle } = response.response;
    const isMisnamed = !!userHandle && userHandle !== handleOf(userId).toString('base64url');
    if (isMisnamed || userId !== (challenge?.userId ?? userId)) throw refuse('another_account');

    const ceremony = this.ceremonies.expect(purposeOf(challenge));
    const { verifyAuthenticationResponse } = await webauthn();
    // The library throws for whatever is malformed, in words that quote the caller's input.
    const result = await verifyAuthenticationResponse({
      ...expectations,
      response,
      credential,
      expectedChallenge: ceremony.isOurs,
      requireUserVerification: !challenge,
    }).catch(() => undefined);
    if (!result?.verified) throw refuse('wrong_passkey');

    const { newCounter, credentialDeviceType } = result.authenticationInfo;
    const spend = async (tx: Transaction) => {
      const isFresh =
        (await ceremony.spend(tx)) && (await this.passkeys.markUsed(tx, credential, newCounter));
      if (!isFresh) throw refuse('already_used');
    };
    return { userId, factor: amrOf(credentialDeviceType), spend };
  }
}

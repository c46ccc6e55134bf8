import { Injectable } from '@nestjs/common';
import { ApiProperty } from '@nestjs/swagger';
import { MFA } from '../context/index.js';
import type { Transaction } from '../database/index.js';
import { MonbanError, type RequestSource } from '../http/index.js';

const METHODS = ['totp', 'recovery_code', 'passkey'] as const;

export class MfaChallenge {
  @ApiProperty() mfaToken!: string;
  @ApiProperty({ enum: METHODS, isArray: true }) methods!: (typeof METHODS)[number][];
  @ApiProperty({ description: 'The tenant requires a factor and the user has none' })
  enrol!: boolean;
}

/** Thrown after the commit, so that its token is stored and what led to it is spent. */
export class MfaRequired extends MonbanError {
  constructor(readonly challenge: MfaChallenge) {
    super('mfa_required', { extensions: { ...challenge } });
  }
}

/** What a user has shown so far, and where they are going. */
export interface FirstProof {
  userId: string;
  amr: string[];
  tenantId: string | null;
  deviceId?: string | null;
  provider?: string;
  /** The session that is the proof, if it is not a sign-in under way. */
  sessionId?: string | null;
}

/** Only a factor that Monban has checked puts `mfa` in a session's `amr`. */
export const amrWith = (amr: string[], factor?: string): string[] => {
  const first = amr.filter((value) => value !== MFA);
  return factor ? [...new Set([...first, factor, MFA])] : first;
};

type Challenger = (
  tx: Transaction,
  first: FirstProof,
  source: RequestSource,
) => Promise<MfaChallenge | undefined>;

/** Where second factors, which sit above this module, plug into signing in. */
@Injectable()
export class SecondFactorGate {
  private challenger?: Challenger;

  challengeWith(challenger: Challenger): void {
    this.challenger = challenger;
  }

  /** One is due if the user has a factor, or the tenant requires one. */
  async challengeIfDue(
    tx: Transaction,
    first: FirstProof,
    source: RequestSource,
  ): Promise<MfaRequired | undefined> {
    if (!this.challenger) throw new Error('Nobody can sign in without MfaModule');
    const challenge = await this.challenger(tx, first, source);
    return challenge && new MfaRequired(challenge);
  }
}

import { Injectable } from '@nestjs/common';
import { decodeJwt } from 'jose';
import { OUTSIDE_SCOPE, OutsideBearers } from '../auth/index.js';
import type { Principal } from '../context/index.js';
import { MonbanError, type RequestSource } from '../http/index.js';
import { principalOf, sessionEnded } from '../sessions/index.js';
import { Plans } from '../tenants/index.js';
import { OutsideAccounts } from './outside-accounts.js';
import { type Assertion, type OutsideProvider, Providers } from './providers.js';
import { FEDERATED } from './sign-in.service.js';

/** `Date` ends in the year 275760, and an issuer may write anything. */
const isoOf = (seconds: number) =>
  new Date(Math.min(Math.max(seconds, 0), 2 ** 37) * 1000).toISOString();

/** Lets a provider's access token stand in for one of Monban's, for less than those may do. */
@Injectable()
export class BearerService {
  constructor(
    private readonly providers: Providers,
    private readonly accounts: OutsideAccounts,
    private readonly plans: Plans,
    bearers: OutsideBearers,
  ) {
    if (providers.all.length === 0) return;
    bearers.readWith((token, source) => {
      const issuers = this.issuersOf(token);
      return issuers.length > 0 ? this.authenticate(token, issuers, source) : undefined;
    });
  }

  /** Several providers may share an issuer, each for a client of its own. */
  private issuersOf(token: string): OutsideProvider[] {
    try {
      const claims = decodeJwt(token);
      return this.providers.all.filter(({ validator }) =>
        validator.providers.some((each) => each.isIssuerOf(claims)),
      );
    } catch {
      return [];
    }
  }

  private async authenticate(
    token: string,
    issuers: OutsideProvider[],
    source: RequestSource,
  ): Promise<Principal> {
    const assertion = await verifyWithAny(token, issuers);
    const row = await this.accounts.resolve(assertion, source);
    if (row.endReason) throw sessionEnded(row.endReason);
    if (row.joinedTenantId && !row.role) {
      throw new MonbanError('forbidden', { detail: 'You are not a member of this tenant.' });
    }
    // Whatever the token's own `amr` says, Monban has seen no factor.
    if (row.hasFactor || row.requireMfa) {
      const detail = "This needs a second factor. Exchange the provider's ID token for a sign-in.";
      throw new MonbanError('mfa_required', { detail });
    }

    // There is no session, so the link to the provider and the token's own times stand in for one.
    const { iat, exp } = assertion.payload;
    const expiresAt = isoOf(exp);
    const session = {
      id: row.identityId,
      amr: FEDERATED,
      createdAt: isoOf(iat),
      idleExpiresAt: expiresAt,
      expiresAt,
    };
    return principalOf(row, this.plans, session, OUTSIDE_SCOPE);
  }
}

async function verifyWithAny(token: string, issuers: OutsideProvider[]): Promise<Assertion> {
  const refusals: MonbanError[] = [];
  for (const provider of issuers) {
    try {
      return await provider.verify(token, { kind: 'access' });
    } catch (error) {
      if (!MonbanError.isRefusal(error)) throw error;
      refusals.push(error);
    }
  }
  throw new MonbanError(
    refusals.some(({ reason }) => reason === 'expired') ? 'token_expired' : 'token_invalid',
  );
}

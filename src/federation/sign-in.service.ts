import { Injectable } from '@nestjs/common';
import { AuthAuditLogger } from '../audit/index.js';
import { type Auth, AuthenticationService } from '../auth/index.js';
import type { Transaction } from '../database/index.js';
import { type Exchange, MonbanError } from '../http/index.js';
import type { TokenExchange } from './federation.dto.js';
import { IdentitiesStore, type IdentityRow } from './identities.store.js';
import { OutsideAccounts } from './outside-accounts.js';
import type { OutsideProvider } from './providers.js';

/** The `amr` of such a sign-in. RFC 8176 has no word for it; this is the one that Entra uses. */
export const FEDERATED = ['fed'];

/** Trades a provider's ID token, once, for a sign-in like any other. */
@Injectable()
export class SignInService {
  constructor(
    private readonly identities: IdentitiesStore,
    private readonly accounts: OutsideAccounts,
    private readonly authentication: AuthenticationService,
    private readonly audit: AuthAuditLogger,
  ) {}

  async signIn(
    provider: OutsideProvider,
    request: TokenExchange,
    exchange: Exchange,
  ): Promise<Auth> {
    const { idToken, nonce = null, deviceId } = request;
    const event = {
      type: 'login',
      details: { amr: FEDERATED, provider: provider.name },
    };
    const { assertion, row } = await this.audit.recordingRefusal(event, exchange, async () => {
      const verified = await provider.verify(idToken, { kind: 'id', nonce });
      await this.identities.assertUnspent(idToken);
      return { assertion: verified, row: await this.accounts.resolve(verified, exchange) };
    });

    // With the user locked, a logout-all comes wholly before this or ends the session that it opens.
    const confirm = async (tx: Transaction) => {
      assertStillGood(await this.identities.find(assertion, tx), row.userId);
      await this.identities.spend(tx, idToken, assertion);
    };
    // Someone who has left the provider's tenant still signs in, to another of theirs or to none.
    const tenantId =
      request.tenantId ?? (row.role && row.status === 'active' ? row.tenantId : null);
    const proof = { userId: row.userId, email: row.email, amr: FEDERATED, tenantId, deviceId };
    return this.authentication.signIn({ ...proof, provider: provider.name, confirm }, exchange);
  }
}

function assertStillGood(row: IdentityRow | undefined, userId: string): void {
  if (row?.userId !== userId) throw new MonbanError('token_invalid', { reason: 'unlinked' });
  if (row.endReason) throw new MonbanError('token_invalid', { reason: row.endReason });
  // The provider now places them elsewhere, so it no longer vouches for the role that they hold here.
  if (!row.role && row.wantedTenantId !== row.joinedTenantId) {
    throw new MonbanError('forbidden', { reason: 'not_a_member' });
  }
}

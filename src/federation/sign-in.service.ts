import { Injectable } from '@nestjs/common';
import { AuthAuditLogger } from '../audit/index.js';
import { type Auth, AuthenticationService } from '../auth/index.js';
import { Database } from '../database/index.js';
import { type Exchange, MonbanError } from '../http/index.js';
import type { TokenExchange } from './federation.dto.js';
import { IdentitiesStore } from './identities.store.js';
import { OutsideAccounts } from './outside-accounts.js';
import type { OutsideProvider } from './providers.js';

/** The `amr` of such a sign-in. RFC 8176 has no word for it; this is the one that Entra uses. */
export const FEDERATED = ['fed'];

/** Trades a provider's ID token, once, for a sign-in like any other. */
@Injectable()
export class SignInService {
  constructor(
    private readonly db: Database,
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
      userId: null as string | null,
      details: { amr: FEDERATED, provider: provider.name },
    };
    const row = await this.audit.recordingRefusal(event, exchange, async () => {
      const assertion = await provider.verify(idToken, { kind: 'id', nonce });
      const found = await this.accounts.resolve(assertion, exchange);
      event.userId = found.userId;
      if (found.endReason) {
        throw new MonbanError(found.isActive ? 'token_invalid' : 'invalid_credentials', {
          reason: found.endReason,
        });
      }
      await this.identities.spend(this.db, idToken, assertion);
      return found;
    });

    // Someone who has left the provider's tenant still signs in, to another of theirs or to none.
    const tenantId =
      request.tenantId ?? (row.role && row.status === 'active' ? row.tenantId : null);
    const proof = { userId: row.userId, email: row.email, amr: FEDERATED, tenantId, deviceId };
    return this.authentication.signIn({ ...proof, provider: provider.name }, exchange);
  }
}

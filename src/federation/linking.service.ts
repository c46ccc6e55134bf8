import { Injectable } from '@nestjs/common';
import { AuthAuditLogger } from '../audit/index.js';
import { isReachableByMail, Reauthentication } from '../auth/index.js';
import { MonbanConfig } from '../config/index.js';
import { ownEvent, type Principal } from '../context/index.js';
import { Database } from '../database/index.js';
import { type Exchange, MonbanError } from '../http/index.js';
import { assertLive, SessionLookup } from '../sessions/index.js';
import { UsersService } from '../users/index.js';
import { ClaimEffects } from './claim-effects.js';
import type { IdTokenProof, LinkedProvider } from './federation.dto.js';
import { IdentitiesStore } from './identities.store.js';
import { type OutsideProvider, Providers } from './providers.js';

@Injectable()
export class LinkingService {
  constructor(
    private readonly config: MonbanConfig,
    private readonly db: Database,
    private readonly providers: Providers,
    private readonly identities: IdentitiesStore,
    private readonly users: UsersService,
    private readonly lookup: SessionLookup,
    private readonly effects: ClaimEffects,
    private readonly reauthentication: Reauthentication,
    private readonly audit: AuthAuditLogger,
  ) {}

  /** Every configured provider, and whether the user has linked it. */
  async list(userId: string): Promise<LinkedProvider[]> {
    const links = await this.identities.of(userId);
    return this.providers.all.map(({ settings: { name, label } }) => {
      return {
        name,
        label,
        linkedAt: links.find(({ provider }) => provider === name)?.linkedAt ?? null,
      };
    });
  }

  /** A link outlives a new password, so neither a borrowed session nor a stranger's sign-up may make one. */
  async assertMayLink(
    principal: Principal,
    password: string | undefined,
    exchange: Exchange,
  ): Promise<void> {
    if (!principal.user.emailVerified) throw new MonbanError('email_not_verified');
    const account = await this.reauthentication.byPasswordOrRecentSignIn(
      principal,
      password,
      exchange,
    );
    if (!isReachableByMail(account, this.config)) throw new MonbanError('bound_to_provider');
  }

  /** For a session that has passed {@link assertMayLink}, and must still stand. */
  async link(
    sessionId: string,
    provider: OutsideProvider,
    proof: IdTokenProof,
    exchange: Exchange,
  ): Promise<void> {
    const state = await this.lookup.find({ sessionId });
    assertLive(state);
    const event = {
      ...ownEvent(state.principal),
      type: 'identity_linked',
      details: { provider: provider.name },
    };

    await this.audit.recordingRefusal(event, exchange, async () => {
      const assertion = await provider.verify(proof.idToken, {
        kind: 'id',
        nonce: proof.nonce ?? null,
      });
      await this.db.transaction(async (tx) => {
        await this.users.lock(tx, event.userId);
        assertLive(await this.lookup.findIn(tx, { sessionId }));
        await this.identities.spend(tx, proof.idToken, assertion);
        await this.identities.add(tx, assertion, event.userId);
        await this.effects.apply(tx, assertion, exchange);
        await this.audit.record(event, exchange, tx);
      });
    });
  }

  unlink(principal: Principal, name: string, exchange: Exchange): Promise<void> {
    const event = {
      ...ownEvent(principal),
      type: 'identity_unlinked',
      details: { provider: name },
    };
    return this.db.transaction(async (tx) => {
      const account = await this.users.lock(tx, event.userId);
      const linked = (await this.identities.of(event.userId, tx)).map(({ provider }) => provider);
      if (!account || !linked.includes(name)) throw new MonbanError('not_found');

      const hasOther = this.providers.all.some(
        (each) => each.name !== name && linked.includes(each.name),
      );
      if (!hasOther && !account.passwordHash && !isReachableByMail(account, this.config)) {
        throw new MonbanError('last_sign_in_method');
      }
      await this.identities.remove(tx, event.userId, name);
      await this.audit.record(event, exchange, tx);
    });
  }
}

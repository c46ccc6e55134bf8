import { Injectable } from '@nestjs/common';
import { AuthAuditLogger } from '../audit/index.js';
import { MonbanConfig } from '../config/index.js';
import { Database, type Transaction } from '../database/index.js';
import { MonbanError, type RequestSource } from '../http/index.js';
import { UsersService } from '../users/index.js';
import { ClaimEffects, hasNews, tenantToJoin } from './claim-effects.js';
import { profileOf } from './claim-mapping.js';
import { IdentitiesStore, type IdentityRow } from './identities.store.js';
import type { Assertion } from './providers.js';

/** Finds the user behind a token by provider and subject, and never by address. */
@Injectable()
export class OutsideAccounts {
  constructor(
    private readonly config: MonbanConfig,
    private readonly db: Database,
    private readonly identities: IdentitiesStore,
    private readonly users: UsersService,
    private readonly effects: ClaimEffects,
    private readonly audit: AuthAuditLogger,
  ) {}

  /** Creates the user on first sight. For a token that brings nothing new this is one read. */
  async resolve(assertion: Assertion, source: RequestSource): Promise<IdentityRow> {
    const known = await this.identities.find(assertion);
    if (known && (known.endReason || !hasNews(assertion, known))) return known;

    return this.db.transaction(async (tx) => {
      await tx.lock(`identity:${assertion.provider.name}:${assertion.subject}`);
      const current = await this.identities.find(assertion, tx);
      if (current) await this.users.lock(tx, current.userId);
      else await this.create(tx, assertion, source);
      await this.effects.apply(tx, assertion, source);

      const resolved = await this.identities.find(assertion, tx);
      if (!resolved) throw new MonbanError('token_invalid', { reason: 'unlinked' });
      return resolved;
    });
  }

  /** An address that has an account already is `email_taken`: its owner links the provider instead. */
  private async create(
    tx: Transaction,
    assertion: Assertion,
    source: RequestSource,
  ): Promise<void> {
    // Naming a tenant is the operator's invitation. Without one this is a sign-up like any other.
    if (this.config.auth.signup === 'closed' && !tenantToJoin(assertion)) {
      throw new MonbanError('forbidden', {
        detail: 'Signing up needs an invitation.',
        reason: 'signup_closed',
      });
    }
    const origin = 'federation';
    const { userId, email } = await this.users.create(
      tx,
      { ...profileOf(assertion), origin },
      null,
    );
    await this.identities.add(tx, assertion, userId);
    const details = { origin, provider: assertion.provider.name };
    await this.audit.record({ type: 'user_created', userId, email, details }, source, tx);
  }
}

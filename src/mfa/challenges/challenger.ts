import { Injectable } from '@nestjs/common';
import { AuthAuditLogger } from '../../audit/index.js';
import { type FirstProof, type MfaChallenge, SecondFactorGate } from '../../auth/index.js';
import type { Principal } from '../../context/index.js';
import { Database, type Transaction } from '../../database/index.js';
import { MonbanError, type RequestSource } from '../../http/index.js';
import { UsersService } from '../../users/index.js';
import { type Demand, Factors } from '../factors/factors.js';
import { Challenges } from './challenges.js';

const isDue = ({ methods, enrol }: Demand) => methods.length > 0 || enrol;

/** Asks a user for a second factor, or to enrol their first. */
@Injectable()
export class Challenger {
  constructor(
    private readonly db: Database,
    private readonly users: UsersService,
    private readonly factors: Factors,
    private readonly challenges: Challenges,
    private readonly audit: AuthAuditLogger,
    gate: SecondFactorGate,
  ) {
    gate.challengeWith(async (tx, first, source) => {
      const demand = await this.demandOn(tx, first);
      return isDue(demand) ? this.challenge(tx, first, demand, source) : undefined;
    });
  }

  /** For a session that wants to show a factor now. */
  stepUp({ user, tenant, session }: Principal, source: RequestSource): Promise<MfaChallenge> {
    const tenantId = tenant?.status === 'active' ? tenant.tenantId : null;
    const first = { userId: user.userId, amr: session.amr, sessionId: session.id, tenantId };
    return this.db.transaction(async (tx) => {
      const demand = await this.demandOn(tx, first);
      if (!isDue(demand)) throw new MonbanError('no_factor');
      return this.challenge(tx, first, demand, source);
    });
  }

  /** With the user locked, as a sign-in has them, so that no token to enrol outlives an enrolment. */
  private async demandOn(
    tx: Transaction,
    { userId, tenantId, sessionId }: FirstProof,
  ): Promise<Demand> {
    if (sessionId) await this.users.lock(tx, userId);
    return this.factors.demandOn(tx, userId, tenantId);
  }

  private async challenge(
    tx: Transaction,
    first: FirstProof,
    demand: Demand,
    source: RequestSource,
  ): Promise<MfaChallenge> {
    const { userId, tenantId, sessionId, amr, provider } = first;
    const account = await this.users.byId(userId, tx);
    if (!account) throw new MonbanError('mfa_expired');
    const mfaToken = await this.challenges.issue(tx, account, first, demand.enrol);
    const event = { userId, tenantId, sessionId, email: account.user.email };
    const details = { amr, provider, ...demand };
    await this.audit.record({ ...event, type: 'mfa_challenged', details }, source, tx);
    return { mfaToken, ...demand };
  }
}

import { Injectable } from '@nestjs/common';
import { AuthAuditLogger } from '../../audit/index.js';
import { amrWith, type Auth, Reauthentication } from '../../auth/index.js';
import { type ExecutionContext, ownEvent, type Principal, type User } from '../../context/index.js';
import { Database, type Transaction } from '../../database/index.js';
import { type Exchange, MonbanError } from '../../http/index.js';
import { assertLive, SessionLookup, SessionsService } from '../../sessions/index.js';
import { UsersService } from '../../users/index.js';
import { type Challenge, Challenges, type Shown, TOKEN_PREFIX } from '../challenges/challenges.js';
import { ChangeRules } from './change-rules.js';
import type { FactorEvent } from './factor-news.js';

/** Someone who adds a factor: signed in, or half way there and made to by their tenant. */
export type Enroller = { userId: string } & (
  { principal: Principal; challenge?: never } | { challenge: Challenge; principal?: never }
);

export const enrollerOf = (challenge: Challenge): Enroller => ({
  userId: challenge.userId,
  challenge,
});

export function additionBy(
  { userId, principal, challenge }: Enroller,
  details: FactorEvent['details'],
): FactorEvent {
  const who = principal
    ? ownEvent(principal)
    : { userId, email: challenge.email, tenantId: challenge.tenantId };
  return { ...who, type: 'factor_added', details };
}

function tokenInHeader(exchange: Exchange): string | undefined {
  const token = /^Bearer +(\S+)$/i.exec(exchange.header('authorization') ?? '')?.[1];
  return token?.startsWith(TOKEN_PREFIX) ? token : undefined;
}

/** The two steps of adding a factor of any kind. */
@Injectable()
export class Enrolment {
  constructor(
    private readonly db: Database,
    private readonly users: UsersService,
    private readonly sessions: SessionsService,
    private readonly lookup: SessionLookup,
    private readonly challenges: Challenges,
    private readonly rules: ChangeRules,
    private readonly reauthentication: Reauthentication,
    private readonly audit: AuthAuditLogger,
  ) {}

  async callerOf(
    context: ExecutionContext,
    inBody: string | null | undefined,
    exchange: Exchange,
  ): Promise<Enroller> {
    const token = inBody ?? tokenInHeader(exchange);
    if (!token) return { userId: context.principal.user.userId, principal: context.principal };

    const event = { type: 'factor_added' };
    return this.audit.recordingRefusal(event, exchange, async () => {
      const challenge = await this.challenges.byToken(token);
      Object.assign(event, additionBy(enrollerOf(challenge), {}));
      if (challenge.enrol) return enrollerOf(challenge);
      const detail = 'This token allows no enrolment. Finish signing in first.';
      throw new MonbanError('forbidden', { detail, reason: 'not_for_enrolment' });
    });
  }

  async begin(
    { userId, principal, challenge }: Enroller,
    password: string | null | undefined,
    exchange: Exchange,
  ): Promise<User> {
    if (principal) return (await this.rules.authorise(principal, password, exchange)).user;
    // Any session can get a token, so that token proves no more than its session does.
    if (challenge.sessionId) {
      const state = await this.lookup.find({ sessionId: challenge.sessionId });
      assertLive(state);
      await this.reauthentication.byPasswordOrRecentSignIn(state.principal, password, exchange);
    }
    const account = await this.users.byId(userId);
    if (!account) throw new MonbanError('mfa_expired');
    return account.user;
  }

  /** The user has just shown the factor, which counts for their session, or opens it. */
  async complete<T extends object>(
    { principal, challenge }: Enroller,
    shown: Shown,
    exchange: Exchange,
    afterwards: (tx: Transaction) => Promise<T>,
  ): Promise<T & Partial<Auth>> {
    let result!: T;
    const spend = async (tx: Transaction) => {
      await shown.spend(tx);
      result = await afterwards(tx);
    };
    if (challenge) {
      const auth = await this.challenges.finish(challenge, { ...shown, spend }, exchange);
      return { ...auth, ...result };
    }
    await this.db.transaction(async (tx) => {
      await this.rules.lock(tx, principal);
      await spend(tx);
      const { id, amr } = principal.session;
      await this.sessions.setAmr(tx, id, amrWith(amr, shown.factor));
    });
    return result;
  }
}

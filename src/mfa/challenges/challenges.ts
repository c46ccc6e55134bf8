import { Injectable } from '@nestjs/common';
import type { AuditEvent } from '../../audit/index.js';
import {
  type Auth,
  AuthenticationService,
  type FirstProof,
  signInEvent,
} from '../../auth/index.js';
import { MonbanConfig } from '../../config/index.js';
import {
  Database,
  Housekeeping,
  type Queryable,
  secondsFromNow,
  sql,
  type Transaction,
} from '../../database/index.js';
import { type Exchange, MonbanError } from '../../http/index.js';
import { digestOf, randomToken } from '../../keys/index.js';
import { IS_LIVE, SessionsService } from '../../sessions/index.js';
import { type Account, USERS } from '../../users/index.js';
import type { MfaChallengeEntity } from './mfa-challenge.entity.js';

export type Challenge = Omit<MfaChallengeEntity, 'attemptsLeft' | 'expiresAt'>;

/** A factor that was right when it was checked, and has not been spent by checking. */
export interface Shown {
  /** Its `amr` value. */
  factor: string;
  /** Of parallel callers, all but one are refused. */
  spend: (tx: Transaction) => Promise<void>;
}

/** Tells the token from an access token, in an `Authorization` header. */
export const TOKEN_PREFIX = 'mfa_';

const SECONDS_TO_ANSWER = 5 * 60;
/** Long enough to install an app. */
export const SECONDS_TO_ENROL = 15 * 60;

export const eventOf = (challenge: Challenge): AuditEvent => ({
  ...signInEvent({ ...challenge, provider: challenge.provider ?? undefined }),
  tenantId: challenge.tenantId,
});

/** Sign-ins that wait for a second factor, each behind an `mfaToken`. */
@Injectable()
export class Challenges {
  constructor(
    private readonly config: MonbanConfig,
    private readonly db: Database,
    private readonly authentication: AuthenticationService,
    sessions: SessionsService,
    housekeeping: Housekeeping,
  ) {
    housekeeping.purge('mfa_challenges', sql`expires_at <= now()`);
    // Whatever ends a user's sessions also ends those that are half open.
    sessions.onEnd(async (tx, { which: { userId, sessionId, tenantId } }) => {
      if (!sessionId) await this.voidAll(tx, userId, tenantId);
    });
  }

  /** For a locked account. Resolves to the token. */
  async issue(
    tx: Transaction,
    { user, passwordEpoch }: Account,
    first: FirstProof,
    enrol: boolean,
  ): Promise<string> {
    const token = TOKEN_PREFIX + randomToken();
    const { amr, tenantId, sessionId, deviceId, provider } = first;
    await tx.run(sql`
      INSERT INTO monban.mfa_challenges (hash, user_id, email, password_epoch, amr, tenant_id,
        session_id, device_id, provider, enrol, attempts_left, expires_at)
      VALUES (${digestOf(token)}, ${user.userId}, ${user.email}, ${passwordEpoch}, ${amr},
        ${tenantId}, ${sessionId},
        coalesce(${deviceId}, (SELECT device_id FROM monban.sessions WHERE id = ${sessionId})),
        ${provider}, ${enrol}, ${this.config.auth.mfa.attempts},
        ${secondsFromNow(enrol ? SECONDS_TO_ENROL : SECONDS_TO_ANSWER)})`);
    return token;
  }

  byToken(token: string): Promise<Challenge> {
    return this.live(this.db, digestOf(token));
  }

  /** Answers `mfa_expired`, whatever has ended it. */
  async live(db: Queryable, hash: string): Promise<Challenge> {
    const challenge = await db.first<Challenge>(sql`
      SELECT x.hash, x.user_id AS "userId", x.email, x.password_epoch AS "passwordEpoch", x.amr,
        x.tenant_id AS "tenantId", x.session_id AS "sessionId", x.device_id AS "deviceId",
        x.provider, x.enrol
      FROM monban.mfa_challenges x JOIN ${USERS} ON u.id = x.user_id
      WHERE x.hash = ${hash} AND x.expires_at > now() AND x.attempts_left > 0 AND u.is_active
        AND x.password_epoch = c.password_epoch AND x.email IS NOT DISTINCT FROM u.email
        AND (x.session_id IS NULL
          OR EXISTS (SELECT FROM monban.sessions s WHERE s.id = x.session_id AND ${IS_LIVE}))`);
    if (!challenge) throw new MonbanError('mfa_expired');
    return challenge;
  }

  async useAttempt(tx: Transaction, { hash }: Challenge): Promise<void> {
    await tx.run(
      sql`UPDATE monban.mfa_challenges SET attempts_left = attempts_left - 1 WHERE hash = ${hash}`,
    );
  }

  /** The token and the factor are spent together with the opening of the session, or not at all. */
  finish(challenge: Challenge, shown: Shown, exchange: Exchange): Promise<Auth> {
    const { hash, provider, sessionId: continues } = challenge;
    const confirm = async (tx: Transaction) => {
      await this.live(tx, hash);
      await tx.run(sql`DELETE FROM monban.mfa_challenges WHERE hash = ${hash}`);
      await shown.spend(tx);
    };
    const proof = { ...challenge, provider: provider ?? undefined, factor: shown.factor };
    return this.authentication.signIn({ ...proof, continues, confirm }, exchange);
  }

  async voidAll(tx: Transaction, userId: string, tenantId?: string): Promise<void> {
    await tx.run(sql`
      DELETE FROM monban.mfa_challenges
      WHERE user_id = ${userId} AND (${tenantId}::uuid IS NULL OR tenant_id = ${tenantId})`);
  }
}

import { Injectable } from '@nestjs/common';
import { type AuditEvent, AuthAuditLogger } from '../../audit/index.js';
import { MonbanConfig } from '../../config/index.js';
import { ownEvent, type Principal } from '../../context/index.js';
import { Batcher, Database, type Transaction } from '../../database/index.js';
import { MonbanError, type RequestSource } from '../../http/index.js';
import {
  assertLive,
  RefreshFamilies,
  type RefreshFamily,
  SessionLookup,
  SessionsService,
  type SessionState,
  type Succession,
} from '../../sessions/index.js';
import { type RefreshRecipe, type RefreshToken, RefreshTokens } from './refresh-tokens.js';
import { judge, rotationsAfter } from './rotation-rules.js';

interface Attempt {
  token: RefreshToken;
  principal: Principal;
  source: RequestSource;
}

interface AuditedSuccession {
  succession: Succession;
  event: AuditEvent;
  source: RequestSource;
}

const refuse = (reason: string) => new MonbanError('refresh_invalid', { reason });

const storable = ({ hash, keyId, claims }: RefreshToken) => ({
  sessionId: claims.session_id,
  hash,
  recipe: { keyId, claims } satisfies RefreshRecipe,
  counter: claims.refresh_counter,
});

const presented = ({ hash, claims }: RefreshToken) => ({ hash, counter: claims.refresh_counter });

/** Carries out the verdicts of `rotation-rules.ts`. */
@Injectable()
export class RefreshRotation {
  /** Rotations that arrive together share one commit, and so one wait for the disk. */
  private readonly shared = new Batcher((batch: AuditedSuccession[]) => this.commit(batch));

  constructor(
    private readonly config: MonbanConfig,
    private readonly db: Database,
    private readonly tokens: RefreshTokens,
    private readonly families: RefreshFamilies,
    private readonly lookup: SessionLookup,
    private readonly sessions: SessionsService,
    private readonly audit: AuthAuditLogger,
  ) {}

  async first(tx: Transaction, state: SessionState, source: RequestSource): Promise<RefreshToken> {
    const { principal, now } = state;
    const token = this.tokens.mint(principal, { previousJti: null, counter: 0, now }, source);
    const start = { ...storable(token), rotations: [], replaces: null, isReissue: false };
    await this.families.begin(tx, start);
    return token;
  }

  /** The token that the caller should hold from now on. */
  async successorOf(attempt: Attempt): Promise<RefreshToken> {
    const sessionId = attempt.principal.session.id;
    const family = await this.families.of(sessionId);
    if (!family) {
      assertLive(await this.lookup.find({ sessionId }));
      throw refuse('unknown_token');
    }

    const verdict = judge(presented(attempt.token), family, this.config.auth.refresh.grace);
    switch (verdict) {
      case 'rotate':
      case 'reissue':
        // Whoever loses the race is judged again, against what the winner left.
        return (await this.replace(attempt, family, verdict)) ?? this.successorOf(attempt);
      case 'repeat':
        return this.repeat(attempt, family);
      case 'reuse':
        return this.endForReuse(attempt);
      case 'unknown':
        throw refuse('unknown_token');
    }
  }

  private async replace(attempt: Attempt, family: RefreshFamily, verdict: 'rotate' | 'reissue') {
    const { token, principal, source } = attempt;
    const { grace, maxCount = Infinity } = this.config.auth.refresh;
    if (token.claims.exp <= family.now) throw refuse('token_expired');
    if (token.claims.refresh_counter >= maxCount) throw refuse('max_count');

    const lineage = { previousJti: token.claims.jti, counter: family.counter + 1, now: family.now };
    const successor = this.tokens.mint(principal, lineage, source);
    const isReissue = verdict === 'reissue';
    const succession = {
      rotations: rotationsAfter(presented(token), family, grace),
      replaces: family.hash,
      isReissue,
      ...storable(successor),
    };
    const event = this.eventOf(attempt, isReissue ? 'answer_lost' : undefined);
    const next = { succession, event, source };
    // Alone, it waits for a locked session where the shared statement passed over it.
    const hasWon = (await this.shared.call(next)) || (await this.commit([next]))[0];
    return hasWon ? successor : undefined;
  }

  private commit(batch: AuditedSuccession[]): Promise<boolean[]> {
    const change = this.families.advancing(batch.map(({ succession }) => succession));
    return this.audit.recordWith(change, batch, batch.length > 1 ? 'rotate_shared' : 'rotate');
  }

  private async repeat(attempt: Attempt, family: RefreshFamily): Promise<RefreshToken> {
    const recipe = await this.families.recipeOf(attempt.principal.session.id, family.hash);
    if (!recipe) return this.successorOf(attempt);
    const current = this.tokens.derive(recipe as RefreshRecipe);
    if (current.hash !== family.hash) throw refuse('secret_changed');
    await this.audit.record(this.eventOf(attempt, 'within_grace'), attempt.source);
    return current;
  }

  /** The refusal is thrown after the commit, so the session stays ended. */
  private async endForReuse({ principal, source }: Attempt): Promise<never> {
    const event = { ...ownEvent(principal), actorId: null, outcome: 'failure' } as const;
    const { userId, sessionId } = event;
    await this.db.transaction(async (tx) => {
      await this.sessions.end(tx, { userId, sessionId }, 'refresh_reused');
      await this.audit.record(
        { ...event, type: 'refresh_reused', reason: 'refresh_reused' },
        source,
        tx,
      );
    });
    throw new MonbanError('refresh_reused');
  }

  /** A new address or browser is recorded and not refused: phones change networks all day. */
  private eventOf({ token, principal, source }: Attempt, allowance?: string): AuditEvent {
    const changed = this.tokens.changesSince(token, source);
    const event = { ...ownEvent(principal), type: 'refresh', reason: allowance };
    if (changed.length === 0) return event;
    return { ...event, reason: allowance ?? 'client_changed', details: { changed } };
  }
}

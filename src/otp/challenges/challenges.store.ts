import { Injectable } from '@nestjs/common';
import { MonbanConfig } from '../../config/index.js';
import {
  Database,
  Housekeeping,
  secondsFromNow,
  sql,
  type Transaction,
} from '../../database/index.js';
import { digestOf, randomToken, Secrets } from '../../keys/index.js';
import type { Account } from '../../users/index.js';
import type { ChallengeEntity } from './challenge.entity.js';
import { nameOf, type Slot } from './purposes.js';

export type Challenge = Omit<ChallengeEntity, 'attemptsLeft' | 'expiresAt'>;

export interface NewChallenge extends Slot {
  /** Left out for a decoy. */
  account?: Account;
  ttl: number;
  code?: string;
  newEmail?: string;
}

const CHALLENGE = sql`
  slot, purpose, user_id AS "userId", email, password_epoch AS "passwordEpoch",
  new_email AS "newEmail", token_hash AS "tokenHash", code_hash AS "codeHash"`;

/** The token's digest salts the code, so that equal codes have different hashes. */
const salted = (code: string, tokenHash: string | null) => `code/${tokenHash}/${code}`;

/** The rows behind codes and links. Whoever writes one has locked its user or its address. */
@Injectable()
export class ChallengesStore {
  constructor(
    private readonly config: MonbanConfig,
    private readonly db: Database,
    private readonly secrets: Secrets,
    housekeeping: Housekeeping,
  ) {
    housekeeping.purge('challenges', sql`expires_at <= now()`);
  }

  /** Takes the place of whatever was in the slot, and resolves to the link's token. */
  async issue(tx: Transaction, challenge: NewChallenge): Promise<string> {
    const { purpose, account, ttl, code, newEmail } = challenge;
    const token = randomToken();
    const tokenHash = digestOf(token);
    await tx.run(sql`DELETE FROM monban.challenges WHERE ${this.isIn(challenge)}`);
    await tx.run(sql`
      INSERT INTO monban.challenges (slot, purpose, user_id, email, password_epoch, new_email,
        token_hash, code_hash, attempts_left, expires_at)
      VALUES (${this.secrets.mac('otp', nameOf(challenge))}, ${purpose}, ${account?.user.userId},
        ${account?.user.email}, ${account?.passwordEpoch}, ${newEmail}, ${tokenHash},
        ${code && this.secrets.mac('otp', salted(code, tokenHash))},
        ${this.config.auth.otp.attempts}, ${secondsFromNow(ttl)})`);
    return token;
  }

  /** Wrong guesses at the code make no difference here. */
  byToken(token: string): Promise<Challenge | undefined> {
    return this.db.first(sql`
      SELECT ${CHALLENGE} FROM monban.challenges
      WHERE token_hash = ${digestOf(token)} AND expires_at > now()`);
  }

  /** The slot's challenge, while its code may still be guessed at. */
  guessable(tx: Transaction, slot: Slot): Promise<Challenge | undefined> {
    return tx.first(sql`
      SELECT ${CHALLENGE} FROM monban.challenges
      WHERE ${this.isIn(slot)} AND attempts_left > 0 AND expires_at > now() FOR UPDATE`);
  }

  hasCode({ codeHash, tokenHash }: Challenge, code: string): boolean {
    return this.secrets.isMacOf('otp', salted(code, tokenHash), codeHash ?? '');
  }

  async useAttempt(tx: Transaction, { slot }: Challenge): Promise<void> {
    await tx.run(
      sql`UPDATE monban.challenges SET attempts_left = attempts_left - 1 WHERE slot = ${slot}`,
    );
  }

  /** Resolves to `true` for one caller only. */
  async spend(tx: Transaction, { tokenHash }: Challenge): Promise<boolean> {
    const spent = await tx.run(sql`
      UPDATE monban.challenges SET token_hash = NULL, code_hash = NULL
      WHERE token_hash = ${tokenHash} AND expires_at > now()`);
    return spent === 1;
  }

  async spendAllOf(tx: Transaction, userId: string): Promise<void> {
    await tx.run(sql`
      UPDATE monban.challenges SET token_hash = NULL, code_hash = NULL WHERE user_id = ${userId}`);
  }

  private isIn(slot: Slot) {
    return sql`slot = ANY(${this.secrets.macs('otp', nameOf(slot))})`;
  }
}

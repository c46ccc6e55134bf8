import { Injectable } from '@nestjs/common';
import { Secret, TOTP } from 'otpauth';
import {
  Database,
  epochSeconds,
  Housekeeping,
  secondsFromNow,
  type Sql,
  sql,
  type Transaction,
} from '../../database/index.js';
import { matching } from '../../http/index.js';
import { Secrets } from '../../keys/index.js';
import { SECONDS_TO_ENROL, type Shown } from '../challenges/challenges.js';
import { wrongCode } from '../challenges/code-guesses.js';

/** Six digits every 30 seconds with SHA-1 is all that every app understands. */
export const isTotpCode = matching(/^\d{6}$/);

const IS_STALE = sql`(NOT is_confirmed AND created_at <= ${secondsFromNow(-SECONDS_TO_ENROL)})`;

/** Authenticator apps (RFC 6238). */
@Injectable()
export class TotpSecrets {
  constructor(
    private readonly db: Database,
    private readonly secrets: Secrets,
    housekeeping: Housekeeping,
  ) {
    housekeeping.purge('totp_secrets', IS_STALE);
  }

  /** An app that the user has already goes on working until the new one is confirmed. */
  async propose(userId: string): Promise<Secret> {
    const secret = new Secret({ size: 20 });
    await this.db.run(sql`
      INSERT INTO monban.totp_secrets (user_id, is_confirmed, sealed)
      VALUES (${userId}, false, ${this.secrets.seal('totp', userId, secret.base32)})
      ON CONFLICT (user_id, is_confirmed) DO UPDATE SET sealed = excluded.sealed, created_at = now()`);
    return secret;
  }

  async check(db: Transaction, userId: string, code: string): Promise<Shown | undefined> {
    const confirmed = sql`user_id = ${userId} AND is_confirmed`;
    const match = await this.match(db, userId, confirmed, code);
    if (!match) return undefined;
    const spend = async (tx: Transaction) => {
      const isFirst = await tx.run(sql`
        UPDATE monban.totp_secrets SET last_step = ${match.step}
        WHERE ${confirmed} AND last_step < ${match.step}`);
      if (!isFirst) throw wrongCode('already_used');
    };
    return { factor: 'otp', spend };
  }

  /** Spending the code makes the proposed secret the user's factor. */
  async checkProposed(db: Transaction, userId: string, code: string): Promise<Shown | undefined> {
    const proposed = sql`user_id = ${userId} AND NOT is_confirmed`;
    const match = await this.match(db, userId, proposed, code);
    if (!match) return undefined;
    const spend = async (tx: Transaction) => {
      await tx.run(sql`DELETE FROM monban.totp_secrets WHERE user_id = ${userId} AND is_confirmed`);
      const isFirst = await tx.run(sql`
        UPDATE monban.totp_secrets SET is_confirmed = true, last_step = ${match.step}, created_at = now()
        WHERE ${proposed} AND sealed = ${match.sealed}`);
      if (!isFirst) throw wrongCode('already_used');
    };
    return { factor: 'otp', spend };
  }

  /** Resolves to whether the user had an app. */
  async remove(tx: Transaction, userId: string): Promise<boolean> {
    const removed = await tx.rows<{ isConfirmed: boolean }>(sql`
      DELETE FROM monban.totp_secrets WHERE user_id = ${userId} RETURNING is_confirmed AS "isConfirmed"`);
    return removed.some(({ isConfirmed }) => isConfirmed);
  }

  /** By the database's clock, with one step of drift either way (RFC 6238, section 5.2). */
  private async match(tx: Transaction, userId: string, which: Sql, token: string) {
    const row = await tx.first<{ sealed: string; lastStep: number; now: number }>(sql`
      SELECT sealed, last_step AS "lastStep", ${epochSeconds('now()')} AS now
      FROM monban.totp_secrets WHERE ${which} AND NOT ${IS_STALE}`);
    const secret = row && this.secrets.unseal('totp', userId, row.sealed);
    if (!secret) return undefined;

    const totp = new TOTP({ secret });
    const timestamp = row.now * 1000;
    const drift = totp.validate({ token, timestamp, window: 1 });
    if (drift === null) return undefined;
    const step = totp.counter({ timestamp }) + drift;
    return step > row.lastStep ? { step, sealed: row.sealed } : undefined;
  }
}

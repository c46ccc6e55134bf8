import { randomInt } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { AuthAuditLogger } from '../../audit/index.js';
import { sql, type Transaction } from '../../database/index.js';
import type { RequestSource } from '../../http/index.js';
import { digestOf } from '../../keys/index.js';
import type { Challenge, Shown } from '../challenges/challenges.js';
import { wrongCode } from '../challenges/code-guesses.js';

const COUNT = 10;
/** Crockford's base 32, which leaves out the letters that look like digits. */
const ALPHABET = '0123456789abcdefghjkmnpqrstvwxyz';

const times = (length: number, make: () => string) => Array.from({ length }, make);

/** 100 bits: too many to find from a hash, so the hash needs no key and outlives any `auth.secret`. */
const newCode = () =>
  times(4, () => times(5, () => ALPHABET.charAt(randomInt(32))).join('')).join('-');

const hashOf = (userId: string, code: string) =>
  digestOf(userId + code.replaceAll('-', '').replaceAll('o', '0').replace(/[il]/g, '1'));

@Injectable()
export class RecoveryCodes {
  constructor(private readonly audit: AuthAuditLogger) {}

  /** Resolves to the new codes, which are never readable again. */
  async replace(tx: Transaction, userId: string): Promise<string[]> {
    const codes = times(COUNT, newCode);
    await this.remove(tx, userId);
    await tx.run(sql`
      INSERT INTO monban.recovery_codes (user_id, hash)
      SELECT ${userId}, unnest(${codes.map((code) => hashOf(userId, code))}::text[])`);
    return codes;
  }

  async check(
    db: Transaction,
    { userId, email, tenantId }: Challenge,
    code: string,
    source: RequestSource,
  ): Promise<Shown | undefined> {
    const row = sql`monban.recovery_codes WHERE user_id = ${userId} AND hash = ${hashOf(userId, code)}`;
    if (!(await db.run(sql`SELECT FROM ${row}`))) return undefined;
    const spend = async (tx: Transaction) => {
      if (!(await tx.run(sql`DELETE FROM ${row}`))) throw wrongCode('already_used');
      await this.audit.record({ type: 'recovery_code_used', userId, email, tenantId }, source, tx);
    };
    return { factor: 'otp', spend };
  }

  async remove(tx: Transaction, userId: string): Promise<void> {
    await tx.run(sql`DELETE FROM monban.recovery_codes WHERE user_id = ${userId}`);
  }
}

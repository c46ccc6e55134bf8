import { Injectable } from '@nestjs/common';
import {
  Database,
  epochSeconds,
  Housekeeping,
  secondsFromNow,
  sql,
  type Transaction,
} from '../../database/index.js';
import { randomToken, Secrets } from '../../keys/index.js';

/** WebAuthn recommends five to ten minutes. */
const LIFETIME = 300;
/** Longer than any transaction that began before the expiry. */
const KEPT_AFTER_EXPIRY = 600;

/** One ceremony's check of its challenge. `spend` is for after `isOurs` has passed. */
interface Expectation {
  isOurs: (challenge: string) => boolean;
  /** Resolves to `false` if it has expired or has been answered before. */
  spend: (tx: Transaction) => Promise<boolean>;
}

/**
 * WebAuthn challenges are signed and not stored, so asking for one writes nothing. Only a good
 * answer leaves a row, which makes it the last.
 */
@Injectable()
export class CeremonyChallenges {
  constructor(
    private readonly db: Database,
    private readonly secrets: Secrets,
    housekeeping: Housekeeping,
  ) {
    housekeeping.purge(
      'spent_passkey_challenges',
      sql`expires_at < ${secondsFromNow(-KEPT_AFTER_EXPIRY)}`,
    );
  }

  /** @param purpose the ceremony, and whose it is. The challenge passes for no other. */
  async issue(purpose: string): Promise<{ challenge: string; timeout: number }> {
    const { now } = await this.db.one<{ now: number }>(sql`SELECT ${epochSeconds('now()')} AS now`);
    const terms = `${randomToken()}.${Math.floor(now) + LIFETIME}`;
    const mac = this.secrets.mac('passkey-challenge', `${purpose}.${terms}`);
    return { challenge: `${terms}.${mac}`, timeout: LIFETIME * 1000 };
  }

  expect(purpose: string): Expectation {
    let nonce: string | undefined;
    let expiry: string | undefined;
    return {
      isOurs: (challenge) => {
        const parts = Buffer.from(challenge, 'base64url').toString().split('.');
        [nonce, expiry] = parts;
        return this.secrets.isMacOf(
          'passkey-challenge',
          `${purpose}.${nonce}.${expiry}`,
          parts[2] ?? '',
        );
      },
      spend: async (tx) =>
        (await tx.run(sql`
          INSERT INTO monban.spent_passkey_challenges (nonce, expires_at)
          SELECT ${nonce}, at FROM to_timestamp(${expiry}::float8) at WHERE at > now()
          ON CONFLICT DO NOTHING`)) > 0,
    };
  }
}

import { Injectable } from '@nestjs/common';
import { empty, type Queryable, type Sql, sql, type Transaction } from '../../database/index.js';
import { Secrets } from '../../keys/index.js';
import { type Chain, NEW_CHAIN, type SealKeys } from './chain.js';

export const UNREADABLE_CHAIN =
  'The head of the audit chain was changed or removed, or is under a secret that is neither auth.secret nor in auth.previousSecrets';

export interface Head {
  /** `undefined` if it is missing or does not open. */
  chain?: Chain;
  isUnderFormerSecret?: boolean;
}

/** Keeps the chain's head in one row, encrypted, so that only a holder of the secret can move it. */
@Injectable()
export class ChainStore {
  constructor(private readonly secrets: Secrets) {}

  read(db: Queryable): Promise<Head> {
    return this.select(db, empty);
  }

  /** Nothing is sealed until the transaction ends. Any number may hold the chain at once. */
  async hold(tx: Transaction): Promise<SealKeys> {
    const { chain } = await this.select(tx, sql`FOR SHARE`);
    if (chain) return chain;
    // The head may only have moved to a secret that this instance has yet to be given.
    const own = this.secrets.keys('audit-seal');
    return {
      keys: Object.fromEntries(own.map(({ id, key }) => [id, key.export().toString('base64url')])),
    };
  }

  lock(tx: Transaction): Promise<Head> {
    return this.select(tx, sql`FOR UPDATE`);
  }

  async write(tx: Transaction, chain: Chain): Promise<void> {
    const head = this.secrets.seal('audit-head', 'audit_chain', JSON.stringify(chain));
    await tx.run(sql`UPDATE monban.audit_chain SET head = ${head} WHERE id = 1`);
  }

  private async select(db: Queryable, locking: Sql): Promise<Head> {
    const row = await db.first<{ head: string | null; hasSeals: boolean }>(sql`
      SELECT head, EXISTS (SELECT FROM monban.audit_seals) AS "hasSeals"
      FROM monban.audit_chain WHERE id = 1 ${locking}`);
    if (!row) return {};
    if (row.head === null) return row.hasSeals ? {} : { chain: NEW_CHAIN };
    return {
      chain: this.open(row.head),
      isUnderFormerSecret: !this.secrets.isSealedUnderCurrentSecret('audit-head', row.head),
    };
  }

  private open(head: string): Chain | undefined {
    try {
      const json = this.secrets.unseal('audit-head', 'audit_chain', head);
      return json ? (JSON.parse(json) as Chain) : undefined;
    } catch {
      // The cipher has found a change.
      return undefined;
    }
  }
}

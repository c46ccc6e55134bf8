import { Injectable } from '@nestjs/common';
import type { AdapterPayload } from 'oidc-provider';
import {
  Database,
  Housekeeping,
  type Queryable,
  secondsFromNow,
  sql,
} from '../../database/index.js';
import { digestOf, Secrets } from '../../keys/index.js';

export type RecordKind =
  | 'AccessToken'
  | 'AuthorizationCode'
  | 'ClientCredentials'
  | 'Interaction'
  | 'PushedAuthorizationRequest'
  | 'ReplayDetection';

/** A client chooses how long its assertion lives, and PostgreSQL's calendar has an end. */
const LONGEST_SECONDS = 1000 * 365 * 86_400;

/** The engine's short-lived state. An id is stored only as its hash, and left out of the payload. */
@Injectable()
export class Records {
  constructor(
    private readonly db: Database,
    private readonly secrets: Secrets,
    housekeeping: Housekeeping,
  ) {
    housekeeping.purge('oidc_records', sql`expires_at < now()`);
  }

  /** A record that exists keeps its expiry. */
  async put(
    kind: RecordKind,
    id: string,
    payload: AdapterPayload & { jwtId?: string },
    seconds: number,
    db: Queryable = this.db,
  ): Promise<void> {
    const hash = digestOf(id);
    const sealed = this.secrets.seal('oidc', hash, JSON.stringify({ ...payload, jti: undefined }));
    await db.run(sql`
      INSERT INTO monban.oidc_records (kind, hash, client_id, jti, payload, expires_at)
      VALUES (${kind}, ${hash}, ${payload.clientId}, ${payload.jwtId}, ${sealed},
        ${secondsFromNow(seconds)})
      ON CONFLICT (kind, hash) DO UPDATE SET payload = excluded.payload`);
  }

  async find<Payload extends AdapterPayload>(
    kind: RecordKind,
    id: string,
  ): Promise<Payload | undefined> {
    const hash = digestOf(id);
    const row = await this.db.first<{ payload: string; consumed: boolean }>(
      sql`
        SELECT payload, is_consumed AS consumed FROM monban.oidc_records
        WHERE kind = ${kind} AND hash = ${hash} AND expires_at > now()`,
      { prepareAs: 'find_oidc_record' },
    );
    const payload = row && this.secrets.unseal('oidc', hash, row.payload);
    if (!payload) return undefined;
    return { ...(JSON.parse(payload) as Payload), jti: id, consumed: row.consumed };
  }

  /** One conditional update, so of any number of racing callers exactly one gets `true`. */
  async consume(kind: RecordKind, id: string): Promise<boolean> {
    const changed = await this.db.run(sql`
      UPDATE monban.oidc_records SET is_consumed = true
      WHERE kind = ${kind} AND hash = ${digestOf(id)} AND NOT is_consumed`);
    return changed > 0;
  }

  /** Whether this is the first use of an assertion or a DPoP proof. One insert decides. */
  async isFirstUse(issuer: string, jti: string, seconds: number): Promise<boolean> {
    const added = await this.db.run(sql`
      INSERT INTO monban.oidc_records (kind, hash, payload, expires_at)
      VALUES ('ReplayDetection', ${digestOf(JSON.stringify([issuer, jti]))}, '',
        ${secondsFromNow(Math.min(seconds, LONGEST_SECONDS))})
      ON CONFLICT DO NOTHING`);
    return added > 0;
  }

  async remove(kind: RecordKind, id: string, db: Queryable = this.db): Promise<void> {
    await db.run(
      sql`DELETE FROM monban.oidc_records WHERE kind = ${kind} AND hash = ${digestOf(id)}`,
    );
  }
}

import { Injectable } from '@nestjs/common';
import { Database, type Sql, sql } from '../database/index.js';
import { MonbanError } from '../http/index.js';
import { digestOf } from '../keys/index.js';
import { Records, type StoredAccess } from '../oidc/index.js';

/** An array of the passes whose token is in force, and whose client still has the grant. */
export const standingPasses = (passes: string[]): Sql => sql`ARRAY(
  SELECT r.hash FROM monban.oidc_records r JOIN monban.oidc_clients c USING (client_id)
  WHERE r.kind = 'ClientCredentials' AND r.hash = ANY(${passes}) AND r.expires_at > now()
    AND c.metadata->'grant_types' ? 'client_credentials')`;

/** Who may follow the feed. A pass is the hash of a client's own token, and is checked at every poll. */
@Injectable()
export class FeedAccess {
  constructor(
    private readonly db: Database,
    private readonly records: Records,
  ) {}

  async passFor(authorization = ''): Promise<string> {
    const token = /^Bearer +(\S+)$/i.exec(authorization)?.[1] ?? '';
    const pass = digestOf(token);
    const stored = await this.records.find<StoredAccess>('ClientCredentials', token);
    // A token for an API is in that API's hands too, and a bound one is nothing without its proof.
    if (stored && !stored.audience && !stored.jkt && (await this.stands(pass))) return pass;
    throw new MonbanError('token_invalid', {
      detail: 'This takes a bearer token from the client_credentials grant, with no audience.',
    });
  }

  private async stands(pass: string): Promise<boolean> {
    return (await this.db.run(sql`SELECT FROM unnest(${standingPasses([pass])})`)) > 0;
  }
}

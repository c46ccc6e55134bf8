import { Injectable } from '@nestjs/common';
import { MonbanConfig } from '../../config/index.js';
import { Database, secondsFromNow, type Sql, sql, type Transaction } from '../../database/index.js';
import type { Rotation } from '../../sessions/index.js';
import type { GrantStanding } from '../grants/grants.js';

/** Where each grant's chain of refresh tokens stands. */
@Injectable()
export class GrantFamilies {
  private readonly renewedExpiry: Sql;

  constructor(
    private readonly db: Database,
    { auth: { refresh, session } }: MonbanConfig,
  ) {
    this.renewedExpiry = sql`
      least(${secondsFromNow(refresh.ttl)}, created_at + make_interval(secs => ${session.maxTtl}))`;
  }

  /** Resolves to `false` if the grant has ended meanwhile. */
  async start(grantId: string, salt: string, jkt: string | undefined): Promise<boolean> {
    const changed = await this.db.run(sql`
      UPDATE monban.oidc_grants
      SET refresh_salt = ${salt}, refresh_jkt = ${jkt}, expires_at = ${this.renewedExpiry}
      WHERE id = ${grantId}`);
    return changed > 0;
  }

  /** One conditional update, so of any number of racing callers exactly one gets `true`. */
  async advance(
    tx: Transaction,
    { grant, principal }: GrantStanding,
    next: { rotations: Rotation[]; isReissue: boolean },
  ): Promise<boolean> {
    const counter = grant.refreshCounter + 1;
    const changed = await tx.run(sql`
      UPDATE monban.oidc_grants
      SET refresh_counter = ${counter}, rotations = ${JSON.stringify(next.rotations)},
        reissued_counter = greatest(reissued_counter, ${next.isReissue ? counter : 0}),
        tenant_id = ${principal.tenant?.tenantId}, expires_at = ${this.renewedExpiry}
      WHERE id = ${grant.id} AND refresh_counter = ${grant.refreshCounter}
        AND NOT (${next.isReissue} AND delivered_counter >= refresh_counter)`);
    return changed > 0;
  }

  async markDelivered(grantId: string, counter: number): Promise<void> {
    await this.db.run(sql`
      UPDATE monban.oidc_grants SET delivered_counter = ${counter}
      WHERE id = ${grantId} AND delivered_counter < ${counter}`);
  }
}

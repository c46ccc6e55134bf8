import { Injectable } from '@nestjs/common';
import { AuthAuditLogger } from '../audit/index.js';
import { owesSecondFactor, ownEvent, type Principal } from '../context/index.js';
import { Database } from '../database/index.js';
import type { Exchange } from '../http/index.js';
import { assertLive, SessionLookup, SessionsService } from '../sessions/index.js';
import { MembershipsService } from '../tenants/index.js';
import { AuthMethod } from './auth-method.js';
import type { Auth } from './auth.dto.js';
import { GrantDelivery } from './grant-delivery.js';
import { MfaRequired, SecondFactorGate } from './second-factor.js';

@Injectable()
export class TenantSwitchService {
  constructor(
    private readonly db: Database,
    private readonly memberships: MembershipsService,
    private readonly sessions: SessionsService,
    private readonly lookup: SessionLookup,
    private readonly gate: SecondFactorGate,
    private readonly method: AuthMethod,
    private readonly delivery: GrantDelivery,
    private readonly audit: AuthAuditLogger,
  ) {}

  /** The choice is kept on the session, so it survives a refresh. */
  async switchTo(tenantId: string, principal: Principal, exchange: Exchange): Promise<Auth> {
    const event = { ...ownEvent(principal), type: 'tenant_switched' };
    const { userId, sessionId } = event;
    const { session } = principal;
    const state = await this.audit.recordingRefusal(event, exchange, () =>
      this.db.transaction(async (tx) => {
        const tenant = await this.memberships.assertCanEnter(tx, tenantId, userId);
        const first = { userId, sessionId, tenantId, amr: session.amr };
        const challenge =
          owesSecondFactor({ tenant, session }) &&
          (await this.gate.challengeIfDue(tx, first, exchange));
        if (challenge) return challenge;

        await this.sessions.setTenant(tx, sessionId, tenantId);
        const switched = await this.lookup.findIn(tx, { sessionId });
        assertLive(switched);
        // The event is the new tenant's to read, so it does not say where the user came from.
        await this.audit.record({ ...event, tenantId }, exchange, tx);
        return switched;
      }),
    );
    if (state instanceof MfaRequired) throw state;
    return this.delivery.deliver(await this.method.follow(state, exchange), exchange);
  }
}

import { Injectable } from '@nestjs/common';
import { AuthAuditLogger } from '../audit/index.js';
import { ownEvent } from '../context/index.js';
import { type Exchange, MonbanError } from '../http/index.js';
import {
  assertLive,
  SessionLookup,
  SessionsService,
  type SessionState,
} from '../sessions/index.js';
import { AuthMethod } from './auth-method.js';
import type { Auth, RefreshRequest } from './auth.dto.js';
import { Cookies } from './cookies.js';
import { Csrf } from './csrf.js';
import { GrantDelivery } from './grant-delivery.js';
import { FULL_SCOPE, narrow, OWN_CLIENT_ID } from './scopes.js';

/** A refusal never clears cookies: its answer could land after a newer sign-in in another tab. */
@Injectable()
export class RefreshService {
  constructor(
    private readonly method: AuthMethod,
    private readonly lookup: SessionLookup,
    private readonly sessions: SessionsService,
    private readonly cookies: Cookies,
    private readonly csrf: Csrf,
    private readonly delivery: GrantDelivery,
    private readonly audit: AuthAuditLogger,
  ) {}

  async refresh(request: RefreshRequest, exchange: Exchange): Promise<Auth> {
    const resumed = await this.method.resume(exchange, request.refreshToken ?? undefined);
    if (!resumed) return this.refuseUnknown(request, exchange);

    const { state, viaCookie } = resumed;
    const event = { ...ownEvent(state.principal), actorId: null, type: 'refresh' };
    const grant = await this.audit.recordingRefusal(event, exchange, async () => {
      assertLive(state);
      if (viaCookie) this.csrf.check(exchange, event.sessionId);
      if ((request.clientId ?? OWN_CLIENT_ID) !== OWN_CLIENT_ID) {
        throw new MonbanError('refresh_invalid', { reason: 'client_mismatch' });
      }
      const scope = narrow(FULL_SCOPE, request.scope);
      return resumed.renew(await this.inUsableTenant(state), scope);
    });
    return this.delivery.deliver(grant, exchange, { viaCookie });
  }

  /** A page that only asks whether anyone is signed in presents nothing, and is not worth a record. */
  private async refuseUnknown(
    { refreshToken }: RefreshRequest,
    exchange: Exchange,
  ): Promise<never> {
    if (refreshToken ?? this.cookies.get(exchange, this.method.cookie)) {
      await this.audit.record(
        { type: 'refresh', outcome: 'failure', reason: 'unknown_token' },
        exchange,
      );
    }
    throw new MonbanError('refresh_invalid');
  }

  /** Losing a tenant is no reason to lose the session. */
  private async inUsableTenant(state: SessionState): Promise<SessionState> {
    const { tenant, session } = state.principal;
    if (tenant?.status === 'active') return state;
    await this.sessions.settleTenant(session.id);
    const settled = await this.lookup.find({ sessionId: session.id });
    assertLive(settled);
    return settled;
  }
}

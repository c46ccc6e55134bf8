import { Injectable } from '@nestjs/common';
import type { AdapterPayload } from 'oidc-provider';
import { AuthAuditLogger } from '../../audit/index.js';
import { owesSecondFactor } from '../../context/index.js';
import { Database } from '../../database/index.js';
import { Keyring } from '../../keys/index.js';
import { Terms } from '../authorization/terms.js';
import { type Call, callOf, type EngineContext } from '../engine/call.js';
import { Records } from '../engine/records.js';
import { grantEvent } from '../grants/grant-event.js';
import { Grants } from '../grants/grants.js';
import type { AccessKind, StoredAccess } from './access-tokens.js';
import { GrantFamilies } from './grant-families.js';

/** Stands in for the JWT of an introspection or revocation request. */
export const WITHHELD = 'withheld';

const presented = (value: string, { params }: Call) =>
  value === WITHHELD ? (params.get('token') ?? value) : value;

/** Access tokens that come back: to `/userinfo`, for introspection, or to be revoked. */
@Injectable()
export class PresentedTokens {
  constructor(
    private readonly db: Database,
    private readonly records: Records,
    private readonly terms: Terms,
    private readonly grants: Grants,
    private readonly families: GrantFamilies,
    private readonly keyring: Keyring,
    private readonly audit: AuthAuditLogger,
  ) {}

  async find(
    kind: AccessKind,
    value: string,
    ctx: EngineContext,
  ): Promise<AdapterPayload | undefined> {
    const call = callOf(ctx);
    const stored = await this.records.find<StoredAccess>(kind, presented(value, call));
    if (!stored || !(await this.stands(stored, call))) return undefined;
    // The engine's userinfo endpoint turns away any token that has an audience.
    if (ctx.oidc.route === 'userinfo') return stored;
    const { principal } = call.standing ?? {};
    const extra = principal && {
      tenantId: stored.tenantId ?? null,
      session_id: principal.session.id,
    };
    return { ...stored, jti: value, aud: stored.audience, extra };
  }

  revoke(kind: AccessKind, value: string, ctx: EngineContext): Promise<void> {
    const call = callOf(ctx);
    const event = call.standing && grantEvent(call.standing.grant);
    const details = { ...event?.details, clientId: ctx.oidc.client?.clientId };
    return this.db.transaction(async (tx) => {
      await this.records.remove(kind, presented(value, call), tx);
      const revoked = { ...event, type: 'oidc_revoked', reason: 'access_token', details };
      await this.audit.record(revoked, call.exchange, tx);
    });
  }

  /** All that can end an access token before its time. */
  private async stands(stored: StoredAccess, call: Call): Promise<boolean> {
    const {
      kid,
      clientId = '',
      audience,
      grantId,
      tenantId,
      isInSession,
      refreshCounter = 0,
    } = stored;
    if (kid && !this.keyring.isInForce(kid)) return false;
    if (audience && !(await this.terms.allow(clientId, audience))) return false;
    if (!grantId) return true;

    const standing = await this.grants.standingOf(grantId, tenantId);
    if (!standing) return false;
    const { grant, principal } = standing;
    if (isInSession && !grant.isSessionLive) return false;
    if (tenantId && tenantId !== principal.tenant?.tenantId) return false;
    if (owesSecondFactor(principal)) return false;
    if (refreshCounter < grant.reissuedCounter) return false;

    if (refreshCounter > grant.deliveredCounter) {
      await this.families.markDelivered(grantId, refreshCounter);
    }
    call.standing = standing;
    return true;
  }
}

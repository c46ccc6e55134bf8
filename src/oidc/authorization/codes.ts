import { Injectable } from '@nestjs/common';
import type { AdapterPayload } from 'oidc-provider';
import { AuthAuditLogger } from '../../audit/index.js';
import { ownEvent } from '../../context/index.js';
import { Database } from '../../database/index.js';
import { SessionLookup } from '../../sessions/index.js';
import { UsersService } from '../../users/index.js';
import { type Call, callOf, type EngineContext } from '../engine/call.js';
import { Records } from '../engine/records.js';
import { Consents } from '../grants/consents.js';
import { Grants } from '../grants/grants.js';
import { BackChannel } from '../logout/back-channel.js';
import { invalidGrant, OAuthError } from '../oauth.error.js';
import { TokenGrants } from '../tokens/token-grants.js';
import { requestIn } from './authorization-request.js';

/** Authorization codes. Each starts a grant of its own. */
@Injectable()
export class Codes {
  constructor(
    private readonly db: Database,
    private readonly users: UsersService,
    private readonly lookup: SessionLookup,
    private readonly records: Records,
    private readonly consents: Consents,
    private readonly grants: Grants,
    private readonly tokenGrants: TokenGrants,
    private readonly backChannel: BackChannel,
    private readonly audit: AuthAuditLogger,
  ) {}

  /** With the user locked, so that it falls wholly before or after a logout-all or a withdrawal. */
  issue(code: string, payload: AdapterPayload, seconds: number, ctx: EngineContext): Promise<void> {
    const { browser, exchange } = callOf(ctx);
    const { grantId } = payload;
    if (!browser || !grantId) throw new Error('A code needs a session and a grant');
    const { clientId, audience, scopes, device, consent } = requestIn(ctx.oidc.params);
    const terms = { userId: browser.user.userId, clientId, audience, scopes };

    return this.db.transaction(async (tx) => {
      await this.users.lock(tx, terms.userId);
      const state = await this.lookup.findIn(tx, { sessionId: browser.session.id });
      if (state?.endReason !== null) throw new OAuthError('login_required', 'login is needed');
      if (consent === 'trusted') await this.consents.give(tx, terms);
      else if (!(await this.consents.cover(terms, tx))) {
        throw new OAuthError('consent_required', 'consent is needed');
      }

      await this.grants.open(tx, { ...terms, id: grantId }, state.principal, seconds);
      await this.records.put('AuthorizationCode', code, payload, seconds, tx);
      await this.consents.markUsed(tx, terms);
      await this.backChannel.noteVisit(tx, browser.session.id, clientId);
      const details = { clientId, grantId, audience, scopes, deviceId: device };
      const event = { ...ownEvent(state.principal), type: 'oidc_authorized', details };
      await this.audit.record(event, exchange, tx);
    });
  }

  /** RFC 6749, section 4.1.2: a second use also ends what the first one got. */
  async spend(code: string, call: Call): Promise<void> {
    if (await this.records.consume('AuthorizationCode', code)) return;
    if (call.standing) await this.tokenGrants.end(call.standing.grant.id, 'code_reused', call);
    throw invalidGrant('code_reused');
  }
}

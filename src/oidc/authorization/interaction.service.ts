import { Injectable } from '@nestjs/common';
import type { AdapterPayload, InteractionResults } from 'oidc-provider';
import { AuthAuditLogger } from '../../audit/index.js';
import { SingleSignOn } from '../../auth/index.js';
import { ownEvent, type Principal } from '../../context/index.js';
import { Database, type Queryable } from '../../database/index.js';
import { type Exchange, MonbanError } from '../../http/index.js';
import { Records } from '../engine/records.js';
import { Consents } from '../grants/consents.js';
import { OAuthError } from '../oauth.error.js';
import { INTERACTION_COOKIE } from '../paths.js';
import type { RegisteredClient } from '../registry/index.js';
import { type AuthorizationRequest, requestIn } from './authorization-request.js';
import type { AskingClient, Step } from './interaction.dto.js';
import { isSignedInFor, Requirements } from './requirements.js';
import { type Parties, Terms } from './terms.js';

interface Interaction extends AdapterPayload {
  jti: string;
  returnTo: string;
  /** Whom the consent page was last shown to. Only that user's answer counts. */
  shownTo?: string;
}

interface Visit extends Parties {
  interaction: Interaction;
  request: AuthorizationRequest;
  browser?: Principal;
}

const DENIED = { error: 'access_denied', error_description: 'the user denied the request' };

const describe = (client: RegisteredClient): AskingClient => ({
  clientId: client.client_id,
  name: client.client_name ?? client.client_id,
  uri: client.client_uri ?? null,
  policyUri: client.policy_uri ?? null,
  tosUri: client.tos_uri ?? null,
});

/** Leads the page through sign-in and consent. `/authorize` checks both again before any code. */
@Injectable()
export class InteractionService {
  constructor(
    private readonly db: Database,
    private readonly records: Records,
    private readonly terms: Terms,
    private readonly singleSignOn: SingleSignOn,
    private readonly requirements: Requirements,
    private readonly consents: Consents,
    private readonly audit: AuthAuditLogger,
  ) {}

  async next(uid: string, exchange: Exchange): Promise<Step> {
    return this.stepOf(await this.visit(uid, exchange));
  }

  async decide(uid: string, allow: boolean, exchange: Exchange): Promise<Step> {
    const visit = await this.visit(uid, exchange);
    const { interaction, request, browser } = visit;
    if (!allow) return this.finish(interaction, DENIED);
    if (!isSignedInFor(request, browser) || interaction.shownTo !== browser.user.userId) {
      return this.stepOf(visit);
    }

    const { clientId, audience, scopes } = request;
    const { userId } = browser.user;
    return this.db.transaction(async (tx) => {
      await this.consents.give(tx, { userId, clientId, audience, scopes });
      const details = { clientId, audience, scopes };
      await this.audit.record(
        { ...ownEvent(browser), type: 'consent_given', details },
        exchange,
        tx,
      );
      return this.finish(interaction, { consentedBy: userId }, tx);
    });
  }

  private async stepOf({ interaction, request, browser, client, api }: Visit): Promise<Step> {
    const { result, returnTo: location, params } = interaction;
    if (result?.error) return { step: 'done', location };
    const again = browser !== undefined;
    if (!isSignedInFor(request, browser)) {
      const loginHint = typeof params?.login_hint === 'string' ? params.login_hint : null;
      const fresh = request.signedInAfter !== undefined;
      return { step: 'login', client: describe(client), loginHint, again, fresh };
    }
    if (!(await this.requirements.lacksConsent(request, browser, result))) {
      return { step: 'done', location };
    }

    const { userId, email, username, displayName } = browser.user;
    await this.save({ ...interaction, shownTo: userId });
    return {
      step: 'consent',
      client: describe(client),
      user: { email, username, displayName },
      scopes: request.scopes,
      api: api ? { identifier: api.identifier, name: api.name } : null,
    };
  }

  /** The cookie ties a request to the browser that started it, and stays away from other sites' POSTs. */
  private async visit(uid: string, exchange: Exchange): Promise<Visit> {
    const isOwn = exchange.cookie(INTERACTION_COOKIE) === uid;
    const interaction = isOwn && (await this.records.find<Interaction>('Interaction', uid));
    if (!interaction) throw new MonbanError('not_found');
    const request = requestIn(interaction.params);
    const parties = await this.terms
      .partiesOf(request.clientId, request.audience)
      .catch((error: unknown) => {
        throw error instanceof OAuthError ? new MonbanError('not_found') : error;
      });
    return {
      ...parties,
      interaction,
      request,
      browser: await this.singleSignOn.principalOf(exchange),
    };
  }

  private async finish(interaction: Interaction, result: InteractionResults, db?: Queryable) {
    await this.save({ ...interaction, result }, db);
    return { step: 'done', location: interaction.returnTo } satisfies Step;
  }

  private save(interaction: Interaction, db?: Queryable): Promise<void> {
    return this.records.put('Interaction', interaction.jti, interaction, 0, db);
  }
}

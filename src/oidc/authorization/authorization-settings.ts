import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import type { Configuration, Grant } from 'oidc-provider';
import { MonbanConfig } from '../../config/index.js';
import { callOf, type EngineContext } from '../engine/call.js';
import type { Library } from '../engine/engine.js';
import { INTERACTION_PATH } from '../paths.js';
import { REQUEST_PARAM, requestIn, RequestReader } from './authorization-request.js';
import { isSignedInFor, Requirements } from './requirements.js';

/** The grant that the request would become. `Codes` stores it, once nothing more is needed. */
function proposedGrant(ctx: EngineContext): Grant {
  const { provider, params, session } = ctx.oidc;
  const { clientId, scopes } = requestIn(params);
  const { browser } = callOf(ctx);
  if (browser) session?.sidFor(clientId, browser.session.id);
  const grant = new provider.Grant({ accountId: browser?.user.userId, clientId });
  grant.jti = randomUUID();
  grant.addOIDCScope(scopes);
  return grant;
}

/** The engine's settings for `/authorize`. */
@Injectable()
export class AuthorizationSettings {
  constructor(
    private readonly config: MonbanConfig,
    private readonly reader: RequestReader,
    private readonly requirements: Requirements,
  ) {}

  for({ interactionPolicy: { Prompt, Check } }: Library): Configuration {
    const prompt = (
      name: string,
      isNeeded?: (ctx: EngineContext) => boolean | Promise<boolean>,
    ) => {
      const made = new Prompt({ name, requestable: true });
      made.checks.clear();
      if (isNeeded)
        made.checks.add(new Check(name, `${name} is needed`, `${name}_required`, isNeeded));
      return made;
    };
    return {
      extraParams: {
        audience: null,
        resource: null,
        device: null,
        [REQUEST_PARAM]: (ctx, _sent, { clientId }) => this.reader.read(ctx, clientId),
      },
      loadExistingGrant: proposedGrant,
      interactions: {
        url: (_ctx, { uid }) => `${this.config.issuer}${INTERACTION_PATH}/${uid}`,
        policy: [
          prompt('login', (ctx) => !isSignedInFor(requestIn(ctx.oidc.params), callOf(ctx).browser)),
          prompt('consent', (ctx) => this.lacksConsent(ctx)),
          prompt('select_account'),
        ],
      },
    };
  }

  private async lacksConsent(ctx: EngineContext): Promise<boolean> {
    const { params, result } = ctx.oidc;
    const { browser } = callOf(ctx);
    return !browser || this.requirements.lacksConsent(requestIn(params), browser, result);
  }
}

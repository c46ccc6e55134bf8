import { Injectable } from '@nestjs/common';
import { Database, epochSeconds, sql } from '../../database/index.js';
import { callOf, type EngineContext } from '../engine/call.js';
import { noScope, OAuthError } from '../oauth.error.js';
import { scopesIn, Terms, userScopes } from './terms.js';

/** What a request to `/authorize` comes to. It travels with the engine's parameters, as JSON. */
export interface AuthorizationRequest {
  clientId: string;
  audience: string | null;
  scopes: string[];
  /** `trusted`: first party. `once`: unless it was given before. `always`: now, whatever was. */
  consent: 'trusted' | 'once' | 'always';
  /** No earlier sign-in will do. Epoch seconds, by the database's clock. */
  signedInAfter?: number;
  /** Whom `id_token_hint` names. */
  userId?: string;
  /** The older flow's name for the device that holds the refresh token. */
  device?: string;
}

/** Always written by {@link RequestReader}, so what a client sends under this name is lost. */
export const REQUEST_PARAM = 'monban_request';

const DEVICE_LENGTH = 128;

export const requestIn = (params: Record<string, unknown> = {}): AuthorizationRequest =>
  JSON.parse(params[REQUEST_PARAM] as string) as AuthorizationRequest;

@Injectable()
export class RequestReader {
  constructor(
    private readonly db: Database,
    private readonly terms: Terms,
  ) {}

  /** Runs after the engine's own checks, for `/authorize` and for a pushed request. */
  async read(ctx: EngineContext, clientId: string): Promise<void> {
    const { params = {}, prompts, entities } = ctx.oidc;
    const audience = this.terms.audienceIn(params);
    const parties = await this.terms.partiesOf(clientId, audience);
    const { client } = parties;

    // As it was sent: by now the engine has dropped `offline_access` unless `prompt=consent` came too.
    const { enclosed, params: sent } = callOf(ctx);
    const asked = scopesIn(enclosed ? enclosed.scope : (sent.get('scope') ?? undefined));
    const device = deviceIn(params);
    const mayGoOffline = client.oidc_conformant || device !== undefined;
    const scopes = userScopes(parties, asked).filter(
      (scope) => scope !== 'offline_access' || mayGoOffline,
    );
    if (scopes.length === 0) throw noScope();

    // RFC 8252, section 8.6: any app on a device can pose as a native client.
    const asksAnew = prompts.has('consent') || client.application_type === 'native';
    const request: AuthorizationRequest = {
      clientId,
      audience,
      scopes,
      device,
      consent: client.first_party ? 'trusted' : asksAnew ? 'always' : 'once',
      signedInAfter: await this.earliestSignIn(prompts, params.max_age),
      userId: entities.IdTokenHint?.payload.sub as string | undefined,
    };
    Object.assign(params, { scope: scopes.join(' '), [REQUEST_PARAM]: JSON.stringify(request) });
  }

  private async earliestSignIn(prompts: Set<string>, maxAge: unknown): Promise<number | undefined> {
    const age = prompts.has('login') || prompts.has('select_account') ? 0 : maxAge;
    if (age === undefined) return undefined;
    const { now } = await this.db.one<{ now: number }>(sql`SELECT ${epochSeconds('now()')} AS now`);
    return now - Number(age);
  }
}

function deviceIn({ device }: Record<string, unknown>): string | undefined {
  if (device === undefined) return undefined;
  const isPlain = typeof device === 'string' && !/[\p{Cc}\p{Cs}]/u.test(device);
  if (isPlain && device.length <= DEVICE_LENGTH) return device;
  throw new OAuthError(
    'invalid_request',
    `device must be text of up to ${DEVICE_LENGTH} characters`,
  );
}

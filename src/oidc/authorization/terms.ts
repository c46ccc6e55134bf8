import { Injectable } from '@nestjs/common';
import { MonbanConfig } from '../../config/index.js';
import { OAuthError } from '../oauth.error.js';
import { PATHS } from '../paths.js';
import { type Api, Apis, Clients, type RegisteredClient } from '../registry/index.js';
import { USER_SCOPES } from '../tokens/standard-claims.js';

/** A client, and the API that it wants a token for. */
export interface Parties {
  client: RegisteredClient;
  api?: Api;
}

export const scopesIn = (scope: string | undefined): string[] =>
  [...new Set(scope?.split(' '))].filter(Boolean);

const withinLimit = ({ scope: limit }: RegisteredClient, scopes: string[]) =>
  limit ? scopes.filter((scope) => scopesIn(limit).includes(scope)) : scopes;

/** What a user can grant of `asked`. An unknown scope grants nothing, and is no error. */
export function userScopes({ client, api }: Parties, asked: string[]): string[] {
  const known = [
    ...USER_SCOPES,
    ...(client.grant_types.includes('refresh_token') ? ['offline_access'] : []),
    ...(api?.scopes ?? []),
  ];
  const attributes = client.oidc_conformant ? [] : client.allowed_attributes;
  const allowed = [...withinLimit(client, known), ...attributes];
  return asked.filter((scope) => allowed.includes(scope));
}

/** What a client gets for itself: of `asked`, or else all that it may have. */
export function clientScopes({ client, api }: Parties, asked: string[]): string[] {
  const allowed = withinLimit(client, api?.scopes ?? []);
  return asked.length > 0 ? asked.filter((scope) => allowed.includes(scope)) : allowed;
}

/** The one place that says which audience a client may have. */
@Injectable()
export class Terms {
  readonly userinfo: string;

  constructor(
    config: MonbanConfig,
    private readonly clients: Clients,
    private readonly apis: Apis,
  ) {
    this.userinfo = config.issuer + PATHS.userinfo;
  }

  /** `resource` (RFC 8707) is another name for `audience`. The `/userinfo` address means none. */
  audienceIn({ audience, resource }: Partial<Record<string, unknown>>): string | null {
    const named = audience ?? resource ?? this.userinfo;
    if (typeof named !== 'string' || (resource ?? named) !== named) {
      throw new OAuthError('invalid_target', 'a token has one audience');
    }
    return named === this.userinfo ? null : named;
  }

  /** Whether the client may still have tokens for the audience. */
  allow(clientId: string, audience: string): Promise<boolean> {
    return this.partiesOf(clientId, audience).then(Boolean, (error: unknown) => {
      if (error instanceof OAuthError) return false;
      throw error;
    });
  }

  /** With a request's `call`, it reads only what that request has not read yet. */
  async partiesOf(
    clientId: string,
    audience: string | null,
    call: { parties?: Parties } = {},
  ): Promise<Parties> {
    const known = call.parties?.client.client_id === clientId ? call.parties : undefined;
    const client = known?.client ?? (await this.clients.find(clientId));
    if (!client) throw new OAuthError('invalid_client', 'client is invalid');
    if (audience === null) return { client };
    if (known?.api?.identifier === audience) return known;
    const api = client.audiences.includes(audience) ? await this.apis.find(audience) : undefined;
    if (!api) throw new OAuthError('invalid_target', 'this client may not use this audience');
    return (call.parties = { client, api });
  }
}

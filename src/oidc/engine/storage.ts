import { Injectable } from '@nestjs/common';
import type { Adapter, AdapterFactory, AdapterPayload } from 'oidc-provider';
import { Codes } from '../authorization/codes.js';
import { OAuthError } from '../oauth.error.js';
import { Clients, engineMetadataOf } from '../registry/index.js';
import type { AccessKind } from '../tokens/access-tokens.js';
import { PresentedTokens } from '../tokens/presented-tokens.js';
import { RefreshTokens } from '../tokens/refresh-tokens.js';
import { TokenGrants } from '../tokens/token-grants.js';
import { type Call, callIfAny, callOf, type EngineContext } from './call.js';
import { type RecordKind, Records } from './records.js';

const nothing = () => Promise.resolve(undefined);

/** Tokens are not removed with their grant: each is checked against it at every use. */
const STORES_NOTHING: Adapter = {
  upsert: nothing,
  find: nothing,
  findByUid: nothing,
  findByUserCode: nothing,
  consume: nothing,
  destroy: nothing,
  revokeByGrantId: nothing,
};

/** Where each of the engine's models is kept. */
@Injectable()
export class Storage {
  constructor(
    private readonly records: Records,
    private readonly clients: Clients,
    private readonly codes: Codes,
    private readonly grants: TokenGrants,
    private readonly accessTokens: PresentedTokens,
    private readonly refreshTokens: RefreshTokens,
  ) {}

  adapters(ctx: () => EngineContext): AdapterFactory {
    const accessToken = (kind: AccessKind): Partial<Adapter> => ({
      find: (value) => this.accessTokens.find(kind, value, ctx()),
      destroy: (value) => this.accessTokens.revoke(kind, value, ctx()),
    });
    const models: Record<string, Partial<Adapter>> = {
      Client: { find: (id) => this.client(id, callIfAny(ctx())) },
      Interaction: this.plain('Interaction'),
      PushedAuthorizationRequest: {
        ...this.plain('PushedAuthorizationRequest'),
        consume: (id) => this.usePushedRequest(id),
      },
      AuthorizationCode: {
        ...this.plain('AuthorizationCode'),
        upsert: (code, payload, seconds = 0) => this.codes.issue(code, payload, seconds, ctx()),
        consume: (code) => this.codes.spend(code, callOf(ctx())),
      },
      Grant: {
        find: (id) => this.grants.find(id, ctx()),
        destroy: (id) => this.grants.revoke(id, ctx()),
      },
      AccessToken: accessToken('AccessToken'),
      ClientCredentials: accessToken('ClientCredentials'),
      RefreshToken: { find: (value) => this.refreshTokens.find(value, ctx()) },
    };
    return (model) => ({ ...STORES_NOTHING, ...models[model] });
  }

  private plain(kind: RecordKind): Partial<Adapter> {
    return {
      upsert: (id, payload, seconds = 0) => this.records.put(kind, id, payload, seconds),
      find: (id) => this.records.find(kind, id),
      destroy: (id) => this.records.remove(kind, id),
    };
  }

  /** Always read anew: a logout token is sent from a timer, which may inherit an old request's call. */
  private async client(clientId: string, call?: Call): Promise<AdapterPayload | undefined> {
    const client = await this.clients.find(clientId);
    if (client && call) call.parties ??= { client };
    return client && engineMetadataOf(client);
  }

  private async usePushedRequest(id: string): Promise<void> {
    if (await this.records.consume('PushedAuthorizationRequest', id)) return;
    throw new OAuthError('invalid_request_uri', 'request_uri was already used');
  }
}

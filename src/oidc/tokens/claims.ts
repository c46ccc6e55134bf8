import { Injectable } from '@nestjs/common';
import { authTimeOf } from '../../auth/index.js';
import { MonbanConfig } from '../../config/index.js';
import { Terms } from '../authorization/terms.js';
import type { GrantStanding } from '../grants/grants.js';
import type { Api, RegisteredClient } from '../registry/index.js';
import { attributeOf, type ClaimsRequest, CustomClaims } from './custom-claims.js';
import { standardClaims } from './standard-claims.js';

/** What a token is for. Without `standing` it is a client's own. */
export interface Subject {
  client: RegisteredClient;
  scopes: string[];
  standing?: GrantStanding;
}

/** The older flow: an attribute that was granted as a scope arrives under its plain name. */
const attributeClaims = ({ client, scopes, standing }: Required<Subject>) =>
  Object.fromEntries(
    (client.oidc_conformant ? [] : client.allowed_attributes)
      .filter((name) => scopes.includes(name))
      .map((name) => [name, attributeOf(standing.attributes, name)]),
  );

/** What each kind of token says. Monban's own claims come last, so nothing replaces them. */
@Injectable()
export class Claims {
  constructor(
    private readonly config: MonbanConfig,
    private readonly terms: Terms,
    private readonly custom: CustomClaims,
  ) {}

  async ofUser(token: 'id' | 'userinfo', subject: Required<Subject>): Promise<object> {
    return {
      ...attributeClaims(subject),
      ...(await this.customOf(token, subject)),
      ...standardClaims(subject.standing.principal.user, subject.scopes),
    };
  }

  /** RFC 9068, with Auth0's `azp` and second audience. */
  async ofAccess(subject: Subject, api: Api): Promise<object> {
    const { client, scopes, standing } = subject;
    const forUserinfo = standing && scopes.includes('openid');
    return {
      ...(await this.customOf('access', subject)),
      iss: this.config.issuer,
      sub: standing?.grant.userId ?? client.client_id,
      aud: forUserinfo ? [api.identifier, this.terms.userinfo] : api.identifier,
      scope: scopes.join(' '),
      client_id: client.client_id,
      azp: client.client_id,
      token_use: 'access',
      ...(standing && sessionClaims(standing)),
    };
  }

  private customOf(token: ClaimsRequest['token'], { client, scopes, standing }: Subject) {
    const { user = null, tenant = null, roles = [] } = standing?.principal ?? {};
    const attributes = standing?.attributes ?? {};
    const request = { token, clientId: client.client_id, scopes, user, tenant, roles, attributes };
    return this.custom.for(client, request);
  }
}

const sessionClaims = ({ grant, principal }: GrantStanding) => ({
  auth_time: authTimeOf(principal),
  amr: grant.amr,
  session_id: principal.session.id,
  grant_id: grant.id,
  refresh_counter: grant.refreshCounter,
  roles: principal.roles,
  tenantId: principal.tenant?.tenantId ?? null,
  systemUserId: principal.user.systemUserId,
});

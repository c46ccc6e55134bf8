import { hasAudience, isOneOf } from '../claim-checks.js';
import { RemoteKeySet } from '../remote-key-set.js';
import type { TokenPayload } from '../token-types.js';
import { isTrue, type Provider, type ProviderSettings, type TokenKind } from './provider.js';

export interface CognitoSettings extends ProviderSettings {
  region: string;
  userPoolId: string;
}

/** With the client credentials grant, the subject is the client itself. */
export function cognitoKindOf({ token_use, sub, client_id }: TokenPayload): TokenKind | undefined {
  if (token_use === 'access') return sub === client_id ? 'app' : 'access';
  return token_use === 'id' ? 'id' : undefined;
}

export function cognito(settings: CognitoSettings): Provider {
  const { region, userPoolId, clientId, issuer, jwksUri, audiences = [] } = settings;
  const issuerAt = (host: string) => `https://${host}.${region}.amazonaws.com/${userPoolId}`;
  const issuers = issuer ? [issuer] : [issuerAt('cognito-idp'), issuerAt('issuer-cognito-idp')];
  const keySets = new Map<unknown, RemoteKeySet>(
    issuers.map((each) => [
      each,
      new RemoteKeySet(() => jwksUri ?? `${each}/.well-known/jwks.json`),
    ]),
  );

  return {
    algorithms: ['RS256'],
    discoveryIssuer: issuer ?? issuerAt('cognito-idp'),
    isIssuerOf: ({ iss }) => keySets.has(iss),
    // Cognito always names its key.
    keysFor: async ({ iss }, kid) => (kid ? ((await keySets.get(iss)?.find(kid)) ?? []) : []),
    kindOf: cognitoKindOf,
    // An access token usually has no `aud`, and names the app client in `client_id`.
    isForUs: (payload, kind) =>
      kind === 'id'
        ? payload.aud === clientId
        : isOneOf(payload.client_id, [clientId, ...audiences]) || hasAudience(payload, audiences),
    subjectOf: ({ sub }) => `${userPoolId} ${sub}`,
    provesEmail: ({ email_verified }) => isTrue(email_verified),
  };
}

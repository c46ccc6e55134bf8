import { ASYMMETRIC_SIGNATURES } from '../algorithms.js';
import { hasAudience } from '../claim-checks.js';
import { isObject, type JoseHeader } from '../compact.js';
import { fetchJson, RemoteKeySet } from '../remote-key-set.js';
import type { TokenPayload } from '../token-types.js';
import { isTrue, type Provider, type ProviderSettings, type TokenKind } from './provider.js';

export interface OidcSettings extends ProviderSettings {
  issuer: string;
}

/** What `token_use` (Cognito, Monban) or the claim `typ` (Keycloak) says. */
const DECLARED = new Map<unknown, TokenKind>([
  ['id', 'id'],
  ['ID', 'id'],
  ['access', 'access'],
  ['Bearer', 'access'],
]);

/** The subject is the client (RFC 9068, section 2.2; `cid` at Okta), or Auth0 or Keycloak says so. */
const isForProgram = ({ sub, client_id, cid, azp, gty, preferred_username }: TokenPayload) =>
  [client_id, cid, azp].includes(sub) ||
  gty === 'client-credentials' ||
  (typeof azp === 'string' && preferred_username === `service-account-${azp.toLowerCase()}`);

/** No one marker is universal. What says nothing and has no scope is taken for an ID token. */
export function oidcKindOf(
  payload: TokenPayload,
  { typ = '' }: Pick<JoseHeader, 'typ'>,
): TokenKind | undefined {
  // A logout or security event token has an ID token's audience, and must never sign anyone in.
  if ('events' in payload) return undefined;
  const declared = payload.token_use ?? payload.typ;
  const hasScope =
    ('scope' in payload || 'scp' in payload) && !('nonce' in payload || 'at_hash' in payload);
  const guessed = /^(application\/)?at\+jwt$/i.test(typ) || hasScope ? 'access' : 'id';
  const kind = declared === undefined ? guessed : DECLARED.get(declared);
  return kind && isForProgram(payload) ? 'app' : kind;
}

async function discoverJwksUri(issuer: string): Promise<string> {
  const document = await fetchJson(`${issuer.replace(/\/$/, '')}/.well-known/openid-configuration`);
  // OpenID Connect Discovery, section 4.3.
  if (!isObject(document) || document.issuer !== issuer)
    throw new Error(`The discovery document is not that of ${issuer}`);
  const uri = String(document.jwks_uri);
  if (issuer.startsWith('https:') && !uri.startsWith('https:'))
    throw new Error('jwks_uri is not https');
  return uri;
}

export function oidc({ issuer, clientId, jwksUri, audiences = [] }: OidcSettings): Provider {
  const keys = new RemoteKeySet(() => jwksUri ?? discoverJwksUri(issuer));
  return {
    algorithms: ASYMMETRIC_SIGNATURES,
    discoveryIssuer: issuer,
    isIssuerOf: ({ iss }) => iss === issuer,
    keysFor: (_claims, kid) => keys.find(kid),
    kindOf: oidcKindOf,
    isForUs(payload, kind) {
      if (kind !== 'id') return hasAudience(payload, [clientId, ...audiences]);
      // OpenID Connect Core, section 3.1.3.7: among several audiences, `azp` says whose it is.
      return (
        hasAudience(payload, clientId) &&
        ([payload.aud].flat().length === 1 || payload.azp === clientId)
      );
    },
    subjectOf: ({ sub }) => `${issuer} ${sub}`,
    provesEmail: ({ email_verified }) => isTrue(email_verified),
  };
}

import { hasAudience, isOneOf } from '../claim-checks.js';
import type { Claims } from '../compact.js';
import { RemoteKeySet } from '../remote-key-set.js';
import type { TokenPayload } from '../token-types.js';
import { isTrue, type Provider, type ProviderSettings, type TokenKind } from './provider.js';

export interface EntraSettings extends ProviderSettings {
  /** A directory's id, or `organizations` together with `allowedTenants`. */
  tenantId: string;
  allowedTenants?: readonly string[];
}

const LOGIN = 'https://login.microsoftonline.com';
const ISSUER_V1 = 'https://sts.windows.net/{tenantid}/';
const ISSUER_V2 = `${LOGIN}/{tenantid}/v2.0`;

const fill = (template: string, directory: unknown) =>
  template.replace(/\{(tenantid|tid)\}/i, () => String(directory));

/** There is no `token_use`. A user's access token has `scp`, and only access tokens name their caller. */
export function entraKindOf({ scp, appid, azp, idtyp, sub, oid }: TokenPayload): TokenKind {
  if (idtyp === 'app') return 'app';
  if (typeof scp === 'string' && scp) return 'access';
  return (appid ?? azp) || sub === oid ? 'app' : 'id';
}

export function entra(settings: EntraSettings): Provider {
  const { tenantId, clientId, issuer, jwksUri, allowedTenants = [], audiences = [] } = settings;
  const isShared = tenantId === 'organizations';
  if (isShared && allowedTenants.length === 0) {
    throw new TypeError(
      'tenantId "organizations" needs allowedTenants, or every directory could sign in',
    );
  }
  const directories = (isShared ? allowedTenants : [tenantId]).map((id) => id.toLowerCase());
  const keysAt = (path: string) =>
    new RemoteKeySet(() => jwksUri ?? `${LOGIN}/${tenantId}/discovery/${path}`);
  const keysV2 = keysAt('v2.0/keys');
  const keysV1 = jwksUri ? keysV2 : keysAt('keys');
  const templateFor = ({ ver }: Claims) => issuer ?? (ver === '1.0' ? ISSUER_V1 : ISSUER_V2);

  return {
    algorithms: ['RS256'],
    discoveryIssuer: fill(issuer ?? ISSUER_V2, tenantId),
    isIssuerOf: (claims) =>
      isOneOf(claims.tid, directories) && claims.iss === fill(templateFor(claims), claims.tid),

    /** A key that names an issuer signs for that directory alone. Keys name it in the version 2 form. */
    async keysFor({ iss, tid, ver }, kid) {
      const keys: { issuer?: unknown; kty?: string }[] = await (
        ver === '1.0' ? keysV1 : keysV2
      ).find(kid);
      const own = [iss, fill(ISSUER_V2, tid)];
      return keys.filter(
        (key) => typeof key.issuer !== 'string' || own.includes(fill(key.issuer, tid)),
      );
    },

    kindOf: entraKindOf,
    isForUs: (payload, kind) =>
      hasAudience(
        payload,
        kind === 'id' ? clientId : [clientId, `api://${clientId}`, ...audiences],
      ),
    // `sub` differs from one application to the next.
    subjectOf: ({ tid, oid }) =>
      typeof oid === 'string' && oid ? `${String(tid)} ${oid}` : undefined,
    // Any directory's admin can type any address; this claim says that its domain is theirs.
    provesEmail: ({ xms_edov }) => isTrue(xms_edov) || xms_edov === '1',
  };
}

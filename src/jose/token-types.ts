import { isObject } from './compact.js';

// Only what a service always sends is required.

export interface TokenPayload {
  sub: string;
  iss: string;
  exp: number;
  iat: number;
  aud?: string | string[];
  jti?: string;
  [claim: string]: unknown;
}

export interface IDTokenPayload extends TokenPayload {
  aud: string | string[];
  auth_time?: number;
  nonce?: string;
  email?: string;
  /** Cognito may send it as text. */
  email_verified?: boolean | 'true' | 'false';
  name?: string;
  given_name?: string;
  family_name?: string;
  preferred_username?: string;
}

export interface AccessTokenPayload extends TokenPayload {
  scope?: string;
}

type CognitoAttribute =
  'tenant_id' | 'role' | 'organization_name' | 'plan' | 'api_permissions' | 'rate_limit';

/** `custom:` values are text, even numbers and lists. An access token has them only through a hook. */
type CognitoClaims = Partial<Record<`custom:${CognitoAttribute}`, string>> & {
  'cognito:groups'?: string[];
};

export interface CognitoIDToken extends IDTokenPayload, CognitoClaims {
  token_use: 'id';
  'cognito:username'?: string;
  phone_number?: string;
  phone_number_verified?: boolean | 'true' | 'false';
  locale?: string;
  zoneinfo?: string;
}

export interface CognitoAccessToken extends AccessTokenPayload, CognitoClaims {
  token_use: 'access';
  client_id: string;
  username?: string;
}

type EntraExtension = `${'extension_' | 'extn.'}${'TenantId' | 'Role' | 'Plan' | 'ApiPermissions'}`;

interface EntraClaims extends Partial<Record<EntraExtension, string | string[]>> {
  tid: string;
  ver: '1.0' | '2.0';
  /** With `tid`, the user. It needs the scope `profile`. */
  oid?: string;
  upn?: string;
  unique_name?: string;
  /** Past 200 groups, `_claim_names` takes its place. */
  groups?: string[];
  _claim_names?: Record<string, string>;
  roles?: string[];
  /** Whether the owner of the address's domain is verified. */
  xms_edov?: boolean;
  department?: string;
  jobTitle?: string;
  officeLocation?: string;
}

export interface EntraIDToken extends IDTokenPayload, EntraClaims {}

export interface EntraAccessToken extends AccessTokenPayload, EntraClaims {
  aud: string;
  /** Only in a token that acts for a user. */
  scp?: string;
  /** The caller, in version 1. */
  appid?: string;
  appidacr?: string;
  /** The caller, in version 2. */
  azp?: string;
  azpacr?: string;
  idtyp?: string;
}

export interface RefreshToken {
  token: string;
  expires_in?: number;
}

export type UserRole = 'admin' | 'user' | 'viewer';

/** Monban's claim group `plan`. For a user without a tenant, what describes the tenant is `null`. */
export interface PlanClaims {
  tenant_id: string | null;
  tenant_name: string | null;
  user_role: UserRole | null;
  organization_name: string | null;
  department: string | null;
  plan: 'free' | 'basic' | 'professional' | 'enterprise' | null;
  api_rate_limit: number | null;
  max_storage_gb: number | null;
  max_users: number | null;
  features: Record<string, boolean>;
  created_at: string;
  last_login: string | null;
}

export const isTokenPayload = (value: unknown): value is TokenPayload =>
  isObject(value) &&
  [value.sub, value.iss].every((text) => typeof text === 'string' && text !== '') &&
  [value.exp, value.iat].every(Number.isFinite);

import { isObject } from './compact.js';
import { cognitoKindOf } from './providers/cognito.js';
import { entraKindOf } from './providers/entra.js';
import { oidcKindOf } from './providers/oidc.js';
import {
  type AccessTokenPayload,
  type CognitoAccessToken,
  type CognitoIDToken,
  type EntraAccessToken,
  type EntraIDToken,
  type IDTokenPayload,
  isTokenPayload,
  type PlanClaims,
  type RefreshToken,
  type TokenPayload,
  type UserRole,
} from './token-types.js';

// These tell shapes apart. They do not say that a token is genuine: `TokenValidator` does.

const isFromEntra = (value: unknown): value is TokenPayload =>
  isTokenPayload(value) &&
  typeof value.tid === 'string' &&
  (value.ver === '1.0' || value.ver === '2.0');

/** Monban's own tokens have `token_use` too, so it takes a second sign. */
const isFromCognito = (value: unknown): value is TokenPayload =>
  isTokenPayload(value) &&
  (/^https:\/\/(issuer-)?cognito-idp\./.test(value.iss) ||
    'cognito:username' in value ||
    'username' in value);

const kindOf = (payload: TokenPayload) =>
  isFromEntra(payload) ? entraKindOf(payload) : oidcKindOf(payload, {});

export const isIDToken = (value: unknown): value is IDTokenPayload =>
  isTokenPayload(value) && value.aud !== undefined && kindOf(value) === 'id';

export const isAccessToken = (value: unknown): value is AccessTokenPayload =>
  isTokenPayload(value) && (kindOf(value) === 'access' || kindOf(value) === 'app');

export const isCognitoIDToken = (value: unknown): value is CognitoIDToken =>
  isFromCognito(value) && isIDToken(value) && cognitoKindOf(value) === 'id';

export const isCognitoAccessToken = (value: unknown): value is CognitoAccessToken =>
  isFromCognito(value) && value.token_use === 'access' && typeof value.client_id === 'string';

export const isEntraIDToken = (value: unknown): value is EntraIDToken =>
  isFromEntra(value) && isIDToken(value);

export const isEntraAccessToken = (value: unknown): value is EntraAccessToken =>
  isFromEntra(value) && typeof value.aud === 'string' && isAccessToken(value);

export const isRefreshToken = (value: unknown): value is RefreshToken =>
  isObject(value) &&
  typeof value.token === 'string' &&
  ['undefined', 'number'].includes(typeof value.expires_in);

export const isUserRole = (value: unknown): value is UserRole =>
  value === 'admin' || value === 'user' || value === 'viewer';

export const hasPlanClaims = (value: unknown): value is PlanClaims =>
  isObject(value) &&
  (value.user_role === null || isUserRole(value.user_role)) &&
  (value.plan === null || typeof value.plan === 'string') &&
  isObject(value.features) &&
  typeof value.created_at === 'string';

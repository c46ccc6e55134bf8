import { isObject } from 'class-validator';
import { type FieldOptions, matching, RecordField } from '../../../http/index.js';
import { isScopeToken, ListField } from '../fields.js';

/** The scopes and claims of OpenID Connect, JWT and Monban's tokens, and what every object has. */
// prettier-ignore
const RESERVED_NAMES = new Set([
  'openid', 'offline_access', 'profile', 'email', 'phone', 'address',
  'name', 'given_name', 'family_name', 'middle_name', 'nickname', 'preferred_username', 'picture',
  'website', 'email_verified', 'gender', 'birthdate', 'zoneinfo', 'locale', 'phone_number',
  'phone_number_verified', 'updated_at',
  'iss', 'sub', 'aud', 'exp', 'nbf', 'iat', 'jti', 'auth_time', 'nonce', 'acr', 'amr', 'azp', 'sid',
  'at_hash', 'c_hash', 's_hash', 'sub_jwk', 'cnf', 'events', 'act', 'may_act',
  '_claim_names', '_claim_sources',
  'scope', 'client_id', 'roles', 'tenantId', 'session_id', 'systemUserId', 'token_use',
  ...Object.getOwnPropertyNames(Object.prototype),
]);

const looksLikeUrl = matching(/^https?:\/\/[^\s\p{C}]{1,500}$/u);
const isAttributeName = matching(/^[^\p{Cc}]{1,128}$/u);

/** No standard claim is named by a URL, so a custom one can never replace it. */
export const isCustomClaimName = (name: string): boolean =>
  looksLikeUrl(name) && URL.canParse(name);

function isClaimSource(source: unknown): boolean {
  if (!isObject<Record<string, unknown>>(source) || Object.keys(source).length !== 1) return false;
  return 'value' in source || isAttributeName(source.attribute);
}

export const CustomClaimsField = (options: FieldOptions) =>
  RecordField(
    (claims) =>
      Object.keys(claims).every(isCustomClaimName) && Object.values(claims).every(isClaimSource),
    'an object that maps http(s) URLs to {"attribute": name} or {"value": anything}',
    options,
  );

/** Each becomes a scope and a claim under its plain name, so it must not have a meaning already. */
export const AllowedAttributesField = (options: FieldOptions) =>
  ListField(
    (name) => isScopeToken(name) && !RESERVED_NAMES.has(name),
    'attribute names, none of them that of a standard scope or claim',
    options,
  );

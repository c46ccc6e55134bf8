import { FieldProblem, type Values } from '../../components';
import { wordsOf } from '../shared/api';
import type { Messages } from './messages.en';

export type SettingName = keyof Messages['labels'];

/** A list of words is a choice of one; `optional` ones can be left unset. */
export type Control =
  | 'text'
  | 'number'
  | 'flag'
  | 'lines'
  | 'json'
  | 'ticks'
  | { choices: string[]; optional?: boolean };
export type Settings = Partial<Record<SettingName, Control>>;

const sized = (...families: string[]) =>
  families.flatMap((family) => ['256', '384', '512'].map((bits) => family + bits));
const optional = (...choices: string[]) => ({ choices, optional: true });

const SIGNATURES = sized('RS', 'PS', 'ES', 'HS');
const BY_CLIENT = optional(...SIGNATURES, 'Ed25519', 'EdDSA');
const WITH_SECRET = ['A128KW', 'A192KW', 'A256KW', 'dir'];
const TO_CLIENT = optional(
  ...['RSA-OAEP', ...sized('RSA-OAEP-')],
  ...['ECDH-ES', 'ECDH-ES+A128KW', 'ECDH-ES+A192KW', 'ECDH-ES+A256KW', ...WITH_SECRET],
);
const CONTENT = optional(
  ...['A128CBC-HS256', 'A192CBC-HS384', 'A256CBC-HS512', 'A128GCM', 'A192GCM', 'A256GCM'],
);

export const BASIC: Settings = {
  client_name: 'text',
  scope: 'text',
  redirect_uris: 'lines',
  post_logout_redirect_uris: 'lines',
  grant_types: 'ticks',
  audiences: 'ticks',
  first_party: 'flag',
};

export const ADVANCED: Record<keyof Messages['groups'], Settings> = {
  consent: { client_uri: 'text', policy_uri: 'text', tos_uri: 'text', contacts: 'lines' },
  authentication: {
    application_type: { choices: ['web', 'native'] },
    token_endpoint_auth_method: {
      choices: [
        ...['client_secret_basic', 'client_secret_post', 'client_secret_jwt'],
        ...['private_key_jwt', 'none'],
      ],
    },
    token_endpoint_auth_signing_alg: BY_CLIENT,
    jwks_uri: 'text',
    jwks: 'json',
  },
  sessions: {
    default_max_age: 'number',
    backchannel_logout_uri: 'text',
    require_auth_time: 'flag',
  },
  algorithms: {
    id_token_signed_response_alg: { choices: SIGNATURES },
    id_token_encrypted_response_alg: TO_CLIENT,
    id_token_encrypted_response_enc: CONTENT,
    userinfo_signed_response_alg: optional(...SIGNATURES),
    userinfo_encrypted_response_alg: TO_CLIENT,
    userinfo_encrypted_response_enc: CONTENT,
    request_object_signing_alg: BY_CLIENT,
    request_object_encryption_alg: optional('RSA-OAEP-256', 'ECDH-ES', ...WITH_SECRET),
    request_object_encryption_enc: CONTENT,
  },
  requirements: {
    require_signed_request_object: 'flag',
    require_pushed_authorization_requests: 'flag',
    dpop_bound_access_tokens: 'flag',
  },
  claims: { custom_claims: 'json', allowed_attributes: 'lines', oidc_conformant: 'flag' },
};

export const entriesOf = (...groups: Settings[]) =>
  groups.flatMap((group) => Object.entries(group) as [SettingName, Control][]);

/** A setting as its control shows it. */
export function shown(control: Control, value: unknown): string {
  if (control === 'flag') return String(value === true);
  if (value === undefined || value === null) return '';
  if (control === 'ticks') return (value as string[]).toSorted().join('\n');
  if (control === 'lines') return (value as string[]).join('\n');
  if (control !== 'json') return `${value as string | number}`;
  return Object.keys(value).length > 0 ? JSON.stringify(value, null, 2) : '';
}

/** A control's value as the API takes it. An empty one is `null`, which brings back the default. */
export function entered(name: SettingName, control: Control, values: Values, notJson: string) {
  const text = values.text(name).trim();
  if (control === 'flag') return values.checked(name);
  if (control === 'ticks') return values.data.getAll(name);
  if (control === 'lines') return wordsOf(text);
  if (control !== 'json' || !text) return text || null;
  try {
    return JSON.parse(text) as unknown;
  } catch {
    throw new FieldProblem(name, notJson);
  }
}

import type { Configuration } from 'oidc-provider';
import { DECRYPTION_ALGORITHMS } from '../keys/index.js';

/** What Monban signs with, for a client or an API. The keys are made when one first asks. */
// prettier-ignore
export const PUBLIC_KEY_SIGNATURES = [
  'RS256', 'RS384', 'RS512',
  'PS256', 'PS384', 'PS512',
  'ES256', 'ES384', 'ES512',
] as const;
export type PublicKeySignature = (typeof PUBLIC_KEY_SIGNATURES)[number];

/** These are keyed with the client's secret. */
const SECRET_SIGNATURES = ['HS256', 'HS384', 'HS512'] as const;
const SECRET_ENCRYPTION = ['A128KW', 'A192KW', 'A256KW', 'dir'] as const;

const SIGNED_BY_MONBAN = [...PUBLIC_KEY_SIGNATURES, ...SECRET_SIGNATURES];
const SIGNED_WITH_CLIENT_KEY = [...PUBLIC_KEY_SIGNATURES, 'Ed25519', 'EdDSA'] as const;
const SIGNED_BY_CLIENT = [...SIGNED_WITH_CLIENT_KEY, ...SECRET_SIGNATURES];

// prettier-ignore
const ENCRYPTED_TO_CLIENT = [
  'RSA-OAEP', 'RSA-OAEP-256', 'RSA-OAEP-384', 'RSA-OAEP-512',
  'ECDH-ES', 'ECDH-ES+A128KW', 'ECDH-ES+A192KW', 'ECDH-ES+A256KW',
  ...SECRET_ENCRYPTION,
] as const;

// prettier-ignore
const CONTENT_ENCRYPTION = [
  'A128CBC-HS256', 'A192CBC-HS384', 'A256CBC-HS512', 'A128GCM', 'A192GCM', 'A256GCM',
] as const;

const ON = { enabled: true };

/**
 * What the provider supports. The engine and the check of a client's metadata are both made from
 * this, so a client that could be registered can be served.
 *
 * oidc-provider narrows the ID token, userinfo and request decryption lists to the keys that it was
 * made with. So it must be made again when the keys change, and discovery must restore the lists.
 */
export const CAPABILITIES = {
  responseTypes: ['code'],
  clientAuthMethods: [
    'client_secret_basic',
    'client_secret_post',
    'client_secret_jwt',
    'private_key_jwt',
    'none',
  ],
  enabledJWA: {
    clientAuthSigningAlgValues: SIGNED_BY_CLIENT,
    dPoPSigningAlgValues: [...SIGNED_WITH_CLIENT_KEY],
    idTokenSigningAlgValues: SIGNED_BY_MONBAN,
    idTokenEncryptionAlgValues: [...ENCRYPTED_TO_CLIENT],
    idTokenEncryptionEncValues: [...CONTENT_ENCRYPTION],
    userinfoSigningAlgValues: SIGNED_BY_MONBAN,
    userinfoEncryptionAlgValues: [...ENCRYPTED_TO_CLIENT],
    userinfoEncryptionEncValues: [...CONTENT_ENCRYPTION],
    requestObjectSigningAlgValues: SIGNED_BY_CLIENT,
    requestObjectEncryptionAlgValues: [...DECRYPTION_ALGORITHMS, ...SECRET_ENCRYPTION],
    requestObjectEncryptionEncValues: [...CONTENT_ENCRYPTION],
  },
  clientDefaults: {
    application_type: 'web',
    grant_types: ['authorization_code', 'refresh_token'],
    id_token_signed_response_alg: 'RS256',
    token_endpoint_auth_method: 'client_secret_basic',
  },
  extraClientMetadata: {
    properties: [
      'first_party',
      'audiences',
      'oidc_conformant',
      'allowed_attributes',
      'custom_claims',
    ],
  },
  features: {
    backchannelLogout: ON,
    clientCredentials: ON,
    devInteractions: { enabled: false },
    dPoP: ON,
    encryption: ON,
    introspection: ON,
    jwtUserinfo: ON,
    pushedAuthorizationRequests: ON,
    requestObjects: ON,
    // `audience` is read in `Terms`: unlike a resource indicator, it need not be a URL.
    resourceIndicators: { enabled: false },
    revocation: ON,
    rpInitiatedLogout: ON,
  },
} satisfies Configuration;

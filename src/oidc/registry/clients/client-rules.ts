import { OWN_CLIENT_ID } from '../../../auth/index.js';
import type { FieldError } from '../../../http/index.js';
import { type RegisteredClient, responseTypesFor } from './registered-client.js';

const SIGNATURES = [
  'token_endpoint_auth_signing_alg',
  'id_token_signed_response_alg',
  'userinfo_signed_response_alg',
  'request_object_signing_alg',
] as const;
const ENCRYPTED_ANSWERS = [
  'id_token_encrypted_response_alg',
  'userinfo_encrypted_response_alg',
] as const;
const ALGORITHMS = [...SIGNATURES, ...ENCRYPTED_ANSWERS, 'request_object_encryption_alg'] as const;

const keyedWithSecret = (client: RegisteredClient) =>
  ALGORITHMS.filter((field) => /^(HS|A\d|dir)/.test(client[field] ?? ''));

export const needsSecret = (client: RegisteredClient): boolean =>
  !!client.token_endpoint_auth_method?.startsWith('client_secret') ||
  keyedWithSecret(client).length > 0;

/** RFC 7518, section 3.2: an HMAC key is at least as long as the hash. */
function shortestSecretFor(client: RegisteredClient): number {
  const algorithms = SIGNATURES.map((field) => client[field] ?? '');
  if (client.token_endpoint_auth_method === 'client_secret_jwt') algorithms.push('HS256');
  return Math.max(...algorithms.map((alg) => (/^HS/.test(alg) ? Number(alg.slice(2)) / 8 : 0)));
}

/** Keys at a `jwks_uri` are taken on trust, since nothing is fetched to check a registration. */
function lacksKeyToEncryptTo({ jwks }: RegisteredClient, algorithm = ''): boolean {
  if (!jwks || !/^(RSA|ECDH)/.test(algorithm)) return false;
  return !jwks.keys.some(
    ({ kty, crv, use = 'enc', alg = algorithm }) =>
      use === 'enc' &&
      alg === algorithm &&
      (algorithm.startsWith('RSA') ? kty === 'RSA' : kty === 'EC' || crv === 'X25519'),
  );
}

/** What oidc-provider would accept, or quietly alter, although it is unsafe or cannot work. */
export function* faultsOf(client: RegisteredClient): Generator<FieldError> {
  const { client_id, client_secret, grant_types, response_types, redirect_uris } = client;
  if (client_id === OWN_CLIENT_ID)
    yield { field: 'client_id', message: "is reserved for Monban's own sign-in" };

  const expected = responseTypesFor(client);
  if (response_types?.length !== expected.length) {
    const message = `must be ${JSON.stringify(expected)}, to agree with grant_types`;
    yield { field: 'response_types', message };
  }
  if (expected.length > 0 && redirect_uris.length === 0)
    yield { field: 'redirect_uris', message: 'is required' };

  if (client.token_endpoint_auth_method === 'none') {
    // RFC 6749, section 4.4: anyone who knew the client's id would get its tokens.
    if (grant_types.includes('client_credentials'))
      yield {
        field: 'grant_types',
        message: 'must not have client_credentials in a public client',
      };
    for (const field of keyedWithSecret(client))
      yield { field, message: 'needs a secret, which a public client cannot keep' };
  }

  const shortest = shortestSecretFor(client);
  if (client_secret && !needsSecret(client))
    yield { field: 'client_secret', message: 'is of no use to this kind of client' };
  if (client_secret && client_secret.length < shortest)
    yield { field: 'client_secret', message: `must have ${shortest} characters to key an HMAC` };

  for (const field of ENCRYPTED_ANSWERS) {
    if (lacksKeyToEncryptTo(client, client[field]))
      yield { field: 'jwks', message: `must have an encryption key that suits ${field}` };
  }
}

import { generateKeyPair } from 'node:crypto';
import { promisify } from 'node:util';
import type { JWK } from 'oidc-provider';
import { type FieldError, MonbanError } from '../../../http/index.js';
import { CAPABILITIES } from '../../capabilities.js';
import { faultsOf } from './client-rules.js';
import { engineMetadataOf, type RegisteredClient } from './registered-client.js';

/** Rejects with `validation_failed`. It reaches neither the database nor the network. */
export type ClientCheck = (client: RegisteredClient) => Promise<void>;

const generate = promisify(generateKeyPair);

/** oidc-provider allows only the algorithms that it has keys for. These never sign anything. */
async function keysOfEveryKind(): Promise<JWK[]> {
  const pairs = await Promise.all([
    generate('rsa', { modulusLength: 2048 }),
    ...['P-256', 'P-384', 'P-521'].map((namedCurve) => generate('ec', { namedCurve })),
  ]);
  return pairs.map(({ privateKey }) => privateKey.export({ format: 'jwk' }));
}

/** Each of its descriptions starts with the field's name, but for that of a key set. */
function faultIn(description = ''): FieldError {
  const [field = '', ...words] = description.split(' ');
  return field === 'client'
    ? { field: 'jwks', message: 'must be a valid key set' }
    : { field, message: words.join(' ') };
}

async function makeCheck(): Promise<ClientCheck> {
  const { Provider, errors } = await import('oidc-provider');
  const { Client } = new Provider('https://check.invalid', {
    ...CAPABILITIES,
    jwks: { keys: await keysOfEveryKind() },
    adapter: () => {
      throw new Error('The provider that checks metadata stores nothing');
    },
  });
  return async (client) => {
    const faults = [...faultsOf(client)];
    if (faults.length > 0) throw MonbanError.invalid(...faults);
    await Client.validate(engineMetadataOf(client)).catch((error: unknown) => {
      if (!(error instanceof errors.InvalidClientMetadata)) throw error;
      throw MonbanError.invalid(faultIn(error.error_description));
    });
  };
}

let check: Promise<ClientCheck> | undefined;

/** The first call takes a moment, so it is made before a transaction opens. */
export const loadClientCheck = (): Promise<ClientCheck> => (check ??= makeCheck());

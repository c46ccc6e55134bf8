import { objectIn } from '../files/json-rows.js';
import { spelling } from './columns.js';
import { type Dialect, fieldsOf, itemsOf, type Values } from './dialect.js';

const SIGNS = ['credentials', 'createdTimestamp', 'realmRoles', 'serviceAccountClientId'];
const ARGON2_VERSIONS: Partial<Record<string, number>> = { '1.0': 16, '1.3': 19 };

/** Attributes and a hash's parameters are lists of text. */
const firstOf = (list: unknown, fallback = '') => String(Array.isArray(list) ? list[0] : fallback);

/** In the PHC string format. Early versions kept the same parts in the credential itself. */
function hashOf(credential: Values): string | undefined {
  const secret = objectIn(credential.secretData);
  const value = secret?.value ?? credential.hashedSaltedValue;
  if (typeof value !== 'string') return undefined;
  const { salt } = secret ?? credential;
  const data = objectIn(credential.credentialData) ?? credential;
  const algorithm = String(data.algorithm);
  const iterations = Number(data.hashIterations);
  const end = `$${String(salt)}$${value}`;

  if (algorithm.startsWith('pbkdf2')) return `$${algorithm}$i=${iterations}${end}`;
  // The bcrypt extension stores a whole hash.
  if (algorithm !== 'argon2') return value;
  const { type, version, memory, parallelism } = fieldsOf(data.additionalParameters);
  const cost = `m=${firstOf(memory, '7168')},t=${iterations},p=${firstOf(parallelism, '1')}`;
  return `$argon2${firstOf(type, 'id')}$v=${ARGON2_VERSIONS[firstOf(version, '1.3')]}$${cost}${end}`;
}

export const keycloak: Dialect = (record) => {
  if ('realm' in record && !('username' in record || 'email' in record)) {
    return { notes: ['is a realm without users, which are in files of their own if anywhere'] };
  }
  if (!SIGNS.some((key) => key in record)) return undefined;
  if (record.serviceAccountClientId) return { notes: ['is a service account, and is left out'] };

  const { id, credentials, totp, requiredActions, ...rest } = record;
  const held = itemsOf(credentials);
  const kinds = held.map(({ type }) => spelling(String(type)));
  const password = held[kinds.indexOf('password')];
  const passwordHash = password && hashOf(password);
  const mustChange = Array.isArray(requiredActions) && requiredActions.includes('UPDATE_PASSWORD');
  const values = {
    userId: id,
    locale: firstOf(fieldsOf(record.attributes).locale),
    passwordHash,
    // Extensions add kinds of their own, so all but passwords and their history count.
    secondFactor: totp === true || kinds.some((kind) => !kind.startsWith('password')),
    ...rest,
  };
  return {
    values,
    hashProblem: password && !passwordHash ? 'is missing from the credential' : undefined,
    notes:
      mustChange && password ? ['was due to change their password, and will not be asked'] : [],
  };
};

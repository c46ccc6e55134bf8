import { type Dialect, fieldsOf, itemsOf, type Translation, type Values } from './dialect.js';

const ALGORITHMS: unknown[] = ['bcrypt', 'argon2', 'pbkdf2'];
const HASH_EXPORT_GAP =
  "Auth0's hash export may not say who is blocked. Name the bulk export too, in the same command.";

/** A bulk import's `custom_password_hash`. For these algorithms its value is the whole hash. */
function fromCustomHash({ custom_password_hash, ...values }: Values): Translation {
  const { algorithm, hash, salt, password } = fieldsOf(custom_password_hash);
  const { encoding = 'utf8' } = fieldsOf(password);
  if (!ALGORITHMS.includes(algorithm)) {
    return { values, hashProblem: 'is not a bcrypt, Argon2 or PBKDF2 hash' };
  }
  if (salt || (encoding !== 'utf8' && encoding !== 'ascii')) {
    return { values, hashProblem: 'has a separate salt, or a password encoding other than UTF-8' };
  }
  return { values: { ...values, passwordHash: fieldsOf(hash).value ?? 'missing' } };
}

/** The export of hashes that Auth0's support makes. Its `tenant` is Auth0's own, not the user's. */
function fromHashExport({ identifiers, ...record }: Values): Translation {
  // Some records have these in `identifiers` alone.
  const identifier = (type: string) => itemsOf(identifiers).find((item) => item.type === type);
  const values = {
    ...record,
    tenant: undefined,
    email: record.email ?? identifier('email')?.value,
    email_verified: record.email_verified ?? identifier('email')?.verified,
    username: record.username ?? identifier('username')?.value,
  };
  return { values, gap: HASH_EXPORT_GAP };
}

/** A bulk export needs no translation, since its names are among the known ones. */
export const auth0: Dialect = (record) => {
  if (record.custom_password_hash) return fromCustomHash(record);
  if ('connection' in record && ('_id' in record || '_id.$oid' in record)) {
    return fromHashExport(record);
  }
  return undefined;
};

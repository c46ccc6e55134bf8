import { createHmac } from 'node:crypto';

const BCRYPT_MAX_BYTES = 72;
/** `$2b$12$` and 22 characters. */
const SALT_LENGTH = 29;
const NEVER_IN_UTF8 = Buffer.of(0xff);

/**
 * What bcrypt is given. It reads 72 bytes and cannot tell `a` from `a\0a`, so such a password is
 * digested first, into something that nobody can type. Any other goes in as it is, which keeps
 * its hash standard bcrypt that another system can read.
 */
export function inputFor(password: string, saltOrHash: string): Buffer {
  const bytes = Buffer.from(password.normalize('NFKC'));
  if (bytes.length <= BCRYPT_MAX_BYTES && !bytes.includes(0)) return bytes;
  const digest = createHmac('sha384', saltOrHash.slice(0, SALT_LENGTH))
    .update(bytes)
    .digest('base64');
  return Buffer.concat([NEVER_IN_UTF8, Buffer.from(digest)]);
}

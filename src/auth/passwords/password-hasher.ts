import { createHmac } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import bcrypt from 'bcrypt';
import { MonbanConfig } from '../../config/index.js';
import { HashQueue, type Turn } from './hash-queue.js';

const BCRYPT_MAX_BYTES = 72;
/** `$2b$12$` and 22 characters. */
const SALT_LENGTH = 29;
const NEVER_IN_UTF8 = Buffer.of(0xff);

/**
 * What bcrypt is given. It reads 72 bytes and cannot tell `a` from `a\0a`, so such a password is
 * digested first, into something that nobody can type. Any other goes in as it is, which keeps
 * its hash standard bcrypt that another system can read.
 */
function inputFor(password: string, saltOrHash: string): Buffer {
  const bytes = Buffer.from(password.normalize('NFKC'));
  if (bytes.length <= BCRYPT_MAX_BYTES && !bytes.includes(0)) return bytes;
  const digest = createHmac('sha384', saltOrHash.slice(0, SALT_LENGTH))
    .update(bytes)
    .digest('base64');
  return Buffer.concat([NEVER_IN_UTF8, Buffer.from(digest)]);
}

function hashAt(cost: number, password: string): Promise<string> {
  const salt = bcrypt.genSaltSync(cost);
  return bcrypt.hash(inputFor(password, salt), salt);
}

@Injectable()
export class PasswordHasher {
  private readonly cost: number;
  private readonly queue: HashQueue;

  constructor({ auth }: MonbanConfig) {
    this.cost = auth.password.cost;
    this.queue = new HashQueue(auth.password.maxQueue);
  }

  hash(password: string): Promise<string> {
    return this.queue.run(() => hashAt(this.cost, password));
  }

  /** A refusal takes the same time whether there is no hash, a weak one or a current one. */
  verify(password: string, hash: string | null | undefined, turn: Turn): Promise<boolean> {
    return this.queue.run(async () => {
      if (!hash) {
        await hashAt(this.cost, password);
        return false;
      }
      if (await bcrypt.compare(inputFor(password, hash), hash)) return true;
      // Each step of cost doubles the work, so the steps in between add up to what is missing.
      for (let cost = bcrypt.getRounds(hash); cost < this.cost; cost++)
        await hashAt(cost, password);
      return false;
    }, turn);
  }

  isOutdated(hash: string): boolean {
    return bcrypt.getRounds(hash) < this.cost;
  }
}

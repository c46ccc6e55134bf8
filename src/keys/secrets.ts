import {
  createCipheriv,
  createDecipheriv,
  createHmac,
  createSecretKey,
  hkdfSync,
  type KeyObject,
  randomBytes,
} from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { MonbanConfig } from '../config/index.js';
import { isSame } from './digest.js';

/** Each purpose has its own key, so nothing made for one can pass for another. */
export type Purpose =
  | 'audit-head'
  | 'audit-seal'
  | 'audit-search'
  | 'client-secret'
  | 'counter'
  | 'csrf'
  | 'federation'
  | 'guest'
  | 'known-browser'
  | 'mail'
  | 'oidc'
  | 'oidc-logout'
  | 'oidc-refresh'
  | 'otp'
  | 'passkey-challenge'
  | 'refresh-token'
  | 'refresh-fingerprint'
  | 'signing-key'
  | 'single-sign-on'
  | 'totp';

export interface DerivedKey {
  /** Tells the secrets apart without saying anything about them. */
  id: string;
  key: KeyObject;
}

const CIPHER = 'aes-256-gcm';
const IV_BYTES = 12;
const TAG_BYTES = 16;

const derive = (secret: string, label: string, length: number) =>
  Buffer.from(hkdfSync('sha256', secret, 'monban', label, length));

const macWith = ({ key }: DerivedKey, value: string) =>
  createHmac('sha256', key).update(value).digest('base64url');

/** Keys derived from `auth.secret`. The current secret writes; previous ones are still read. */
@Injectable()
export class Secrets {
  private readonly derived = new Map<Purpose, [DerivedKey, ...DerivedKey[]]>();

  constructor(private readonly config: MonbanConfig) {}

  /** The purpose's key under each secret, the current one first. */
  keys(purpose: Purpose): [DerivedKey, ...DerivedKey[]] {
    let keys = this.derived.get(purpose);
    if (!keys) {
      const under = (secret: string) => ({
        id: derive(secret, 'secret-id', 6).toString('base64url'),
        key: createSecretKey(derive(secret, purpose, 32)),
      });
      keys = [under(this.config.auth.secret), ...this.config.auth.previousSecrets.map(under)];
      this.derived.set(purpose, keys);
    }
    return keys;
  }

  key(purpose: Purpose, id: unknown): DerivedKey | undefined {
    return this.keys(purpose).find((key) => key.id === id);
  }

  /** A keyed hash: the same for the same value, and useless without the secret. */
  mac(purpose: Purpose, value: string): string {
    return macWith(this.keys(purpose)[0], value);
  }

  /** The keyed hash under every secret, for finding what was stored before the secret changed. */
  macs(purpose: Purpose, value: string): string[] {
    return this.keys(purpose).map((key) => macWith(key, value));
  }

  isMacOf(purpose: Purpose, value: string, mac: string): boolean {
    return this.macs(purpose, value).some((expected) => isSame(expected, mac));
  }

  /** Encrypts for storage. `owner` names the row, so the result cannot be moved to another. */
  seal(purpose: Purpose, owner: string, plaintext: string): string {
    const [{ id, key }] = this.keys(purpose);
    const iv = randomBytes(IV_BYTES);
    const cipher = createCipheriv(CIPHER, key, iv).setAAD(Buffer.from(owner));
    const encrypted = Buffer.concat([cipher.update(plaintext), cipher.final()]);
    return `${id}.${Buffer.concat([iv, cipher.getAuthTag(), encrypted]).toString('base64url')}`;
  }

  /** `undefined` if it was sealed under a secret that is no longer configured. */
  unseal(purpose: Purpose, owner: string, sealed: string): string | undefined {
    const [id, content = ''] = sealed.split('.');
    const derived = this.key(purpose, id);
    if (!derived) return undefined;
    const bytes = Buffer.from(content, 'base64url');
    const decipher = createDecipheriv(CIPHER, derived.key, bytes.subarray(0, IV_BYTES))
      .setAAD(Buffer.from(owner))
      .setAuthTag(bytes.subarray(IV_BYTES, IV_BYTES + TAG_BYTES));
    const encrypted = bytes.subarray(IV_BYTES + TAG_BYTES);
    return Buffer.concat([decipher.update(encrypted), decipher.final()]).toString();
  }

  isSealedUnderCurrentSecret(purpose: Purpose, sealed: string): boolean {
    return sealed.startsWith(`${this.keys(purpose)[0].id}.`);
  }
}

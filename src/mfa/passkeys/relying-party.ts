import { isIP } from 'node:net';
import { Injectable } from '@nestjs/common';
import type { CredentialDeviceType } from '@simplewebauthn/server';
import { MonbanConfig } from '../../config/index.js';
import { MonbanError } from '../../http/index.js';

/** RFC 8176: a key that cannot leave its device, or one that is synced. */
export const amrOf = (type: CredentialDeviceType) => (type === 'singleDevice' ? 'hwk' : 'swk');

/** The WebAuthn user handle, which says nothing about the person. */
export const handleOf = (userId: string) => Buffer.from(userId);

/** The domain that passkeys belong to, and the pages that may use them. Never from a request. */
@Injectable()
export class RelyingParty {
  constructor(private readonly config: MonbanConfig) {}

  /** Refuses an IP address, as browsers do. */
  get id(): string {
    const id = this.config.auth.passkeys.rpId ?? new URL(this.config.publicUrl).hostname;
    if (isIP(id) || id.startsWith('[')) throw new MonbanError('passkeys_unavailable');
    return id;
  }

  get expectations() {
    const { publicUrl, auth } = this.config;
    return { expectedRPID: this.id, expectedOrigin: [publicUrl, ...auth.passkeys.origins] };
  }
}

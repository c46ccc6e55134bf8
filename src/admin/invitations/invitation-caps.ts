import { Injectable } from '@nestjs/common';
import { Counters } from '../../auth/index.js';
import type { Tenant } from '../../context/index.js';
import type { Transaction } from '../../database/index.js';
import { MonbanError } from '../../http/index.js';
import { Secrets } from '../../keys/index.js';

const DAY = 86_400;
/** An invitation and a few reminders. */
const TO_ADDRESS_FROM_TENANT = 5;
/** Holds against someone who signs up for many tenants. */
const TO_ADDRESS = 25;
/** Enough to fill every seat and remind everyone once. */
const fromTenant = ({ limits }: Tenant) => Math.max(50, limits.maxUsers * 2);

/** Seats alone would not stop spam, since revoking an invitation frees its seat. */
@Injectable()
export class InvitationCaps {
  constructor(
    private readonly counters: Counters,
    private readonly secrets: Secrets,
  ) {}

  /** Counts mail and not attempts, so a refusal takes its counts back with the transaction. */
  async count(tx: Transaction, tenant: Tenant, email: string): Promise<void> {
    const address = this.secrets.mac('counter', email);
    const caps: [string, number][] = [
      [`invitations:${tenant.tenantId}:${address}`, TO_ADDRESS_FROM_TENANT],
      [`invitations:${tenant.tenantId}`, fromTenant(tenant)],
      [`invitations:${address}`, TO_ADDRESS],
    ];
    for (const [key, limit] of caps) {
      const { hits, secondsLeft } = await this.counters.hit(tx, key, { limit, window: DAY });
      if (hits <= limit) continue;
      const detail = 'Too many invitations have been sent. Try again later.';
      throw new MonbanError('rate_limited', { detail, retryAfter: secondsLeft });
    }
  }
}

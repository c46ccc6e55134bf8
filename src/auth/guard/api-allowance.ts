import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import type { Tenant } from '../../context/index.js';
import { MonbanError } from '../../http/index.js';
import { ApiUsage } from './api-usage.js';

/** The part of a tenant's minute that this instance may serve without asking. */
interface Lease {
  limit: number;
  minute: string;
  /** On `performance.now()`. */
  endsAt: number;
  size: number;
  unspent: number;
}

/** Blocks double from here, so a quiet instance holds little and a busy one seldom asks. */
const FIRST_BLOCK = 10;
/** About 3 MB when full. A tenant that drops out loses the rest of one block. */
const REMEMBERED_TENANTS = 10_000;

/** Holds each tenant to its `apiRateLimit`, across instances, with one write for a block of requests. */
@Injectable()
export class ApiAllowance {
  private readonly leases = new LRUCache<string, Lease>({ max: REMEMBERED_TENANTS });
  private readonly renewals = new Map<string, Promise<void>>();

  constructor(private readonly usage: ApiUsage) {}

  /** The tenant comes from this request's own query, so a changed limit is seen at once. */
  async spend({ tenantId, limits: { apiRateLimit: limit } }: Tenant): Promise<void> {
    for (;;) {
      const lease = this.leases.get(tenantId);
      const now = performance.now();
      if (lease?.limit === limit && lease.endsAt > now) {
        if (lease.size === 0) throw spentUp(limit, (lease.endsAt - now) / 1000);
        if (lease.unspent > 0) return void lease.unspent--;
      }
      await this.sharedRenewal(tenantId, limit);
    }
  }

  private sharedRenewal(tenantId: string, limit: number): Promise<void> {
    let renewal = this.renewals.get(tenantId);
    if (!renewal) {
      renewal = this.renew(tenantId, limit).finally(() => this.renewals.delete(tenantId));
      this.renewals.set(tenantId, renewal);
    }
    return renewal;
  }

  private async renew(tenantId: string, limit: number): Promise<void> {
    const last = this.leases.get(tenantId);
    // Forgotten first: what is handed back must not also be spent, even if the answer is lost.
    this.leases.delete(tenantId);
    const wanted = Math.max(FIRST_BLOCK, last ? 2 * (last.size - last.unspent) : 0);

    // Timed from before the statement, so a lease ends no later than its minute.
    const askedAt = performance.now();
    const block = await this.usage.lease({ tenantId, limit, wanted, handBack: last });
    const { size, minute, secondsLeft } = block;
    const endsAt = askedAt + secondsLeft * 1000;
    this.leases.set(tenantId, { limit, minute, endsAt, size, unspent: size });
  }
}

const spentUp = (limit: number, retryAfter: number) =>
  new MonbanError('rate_limited', {
    detail: `This tenant may make ${limit} requests a minute.`,
    extensions: { limit },
    retryAfter,
  });

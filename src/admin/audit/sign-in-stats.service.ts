import { Injectable } from '@nestjs/common';
import { AuditSearch } from '../../audit/index.js';
import { MonbanError } from '../../http/index.js';
import { Reach } from '../reach.js';
import { INTERVAL_SECONDS, type SignInStats, type StatsQuery } from './audit-admin.dto.js';

const DEFAULT_BUCKETS = { hour: 24, day: 30 };
/** More than a chart has room for. */
const MAX_BUCKETS = 1000;

@Injectable()
export class SignInStatsService {
  constructor(
    private readonly reach: Reach,
    private readonly events: AuditSearch,
  ) {}

  async count({ from, to, interval = 'day', ...query }: StatsQuery): Promise<SignInStats> {
    const tenantId = this.reach.tenantFilter(query.tenantId);
    const stepMs = INTERVAL_SECONDS[interval] * 1000;
    const startOf = (bucket: number) => new Date(bucket * stepMs).toISOString();
    const last = Math.floor((to ? Date.parse(to) - 1 : Date.now()) / stepMs);
    const first = from
      ? Math.floor(Date.parse(from) / stepMs)
      : last + 1 - DEFAULT_BUCKETS[interval];
    const length = last + 1 - first;
    if (length < 1 || length > MAX_BUCKETS) {
      const message = `must be before to, by at most ${MAX_BUCKETS} ${interval}s`;
      throw MonbanError.invalid({ field: 'from', message });
    }

    const filter = { tenantId, from: from ?? startOf(first), to };
    const counts = await this.events.countSignIns(filter, INTERVAL_SECONDS[interval]);
    const byBucket = new Map(counts.map((count) => [count.bucket, count]));
    const buckets = Array.from({ length }, (_, index) => {
      const { signIns = 0, failures = 0 } = byBucket.get(first + index) ?? {};
      return { at: startOf(first + index), signIns, failures };
    });
    return { interval, buckets };
  }
}

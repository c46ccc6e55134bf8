import { setTimeout as sleep } from 'node:timers/promises';
import { Gauge, type Registry } from 'prom-client';
import { sealingBacklog } from '../audit/index.js';
import type { Database } from '../database/index.js';
import { mailBacklog } from '../mail/index.js';

/** Well within a scrape's ten seconds: the other figures matter most when the database hangs. */
const PATIENCE_MS = 2000;

const HELP = {
  monban_mail_waiting: 'Mail in the outbox',
  monban_mail_retried: 'Mail in the outbox that has been tried more than once',
  monban_audit_unsealed_events: 'Audit events after the last seal',
  monban_audit_unsealed_age_seconds: 'The age of the oldest audit event after the last seal',
};
type Figures = Record<keyof typeof HELP, number>;

/** The figures that only the database knows. While it is away they are absent, not stale. */
export class Backlogs {
  private readonly up: Gauge;
  private readonly gauges: [keyof Figures, Gauge][];
  private reading?: Promise<Figures | undefined>;

  constructor(
    registry: Registry,
    private readonly db: Database,
  ) {
    const gauge = (name: string, help: string) => new Gauge({ name, help, registers: [registry] });
    this.up = gauge('monban_database_up', 'Whether the database answered this scrape in time');
    this.gauges = Object.entries(HELP).map(([name, help]) => [
      name as keyof Figures,
      gauge(name, help),
    ]);
  }

  /** Scrapes share a reading, so however many arrive they take one connection from the pool. */
  async refresh(): Promise<void> {
    this.reading ??= this.read()
      .catch(() => undefined)
      .finally(() => (this.reading = undefined));
    const figures = await Promise.race([
      this.reading,
      sleep(PATIENCE_MS, undefined, { ref: false }),
    ]);

    this.up.set(figures ? 1 : 0);
    for (const [name, gauge] of this.gauges) {
      if (figures) gauge.set(figures[name]);
      else gauge.remove();
    }
  }

  private async read(): Promise<Figures> {
    const mail = await mailBacklog(this.db);
    const unsealed = await sealingBacklog(this.db);
    return {
      monban_mail_waiting: mail.waiting,
      monban_mail_retried: mail.retried,
      monban_audit_unsealed_events: unsealed.count,
      monban_audit_unsealed_age_seconds: unsealed.oldestSeconds,
    };
  }
}

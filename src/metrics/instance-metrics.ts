import { Counter, Gauge, type Registry } from 'prom-client';
import type { MonbanEvents } from '../audit/index.js';
import type { PasswordHasher } from '../auth/index.js';
import type { Database } from '../database/index.js';

export function countAuditEvents(registry: Registry, events: MonbanEvents): void {
  const counter = new Counter({
    name: 'monban_audit_events_total',
    help: 'Audit events that this instance has committed',
    labelNames: ['type', 'outcome'],
    registers: [registry],
  });
  events.onAny(({ type, outcome = 'success' }) => counter.inc({ type, outcome }));
}

export function gaugePool(registry: Registry, db: Database): void {
  const help = 'Connections that are busy or idle, and callers waiting for one';
  gaugeByState(registry, 'monban_database_pool', help, () => db.load);
}

export function gaugeHashQueue(registry: Registry, hasher: PasswordHasher): void {
  const help = 'Password hashes that are running or waiting';
  gaugeByState(registry, 'monban_password_hashes', help, () => hasher.load);
}

function gaugeByState(
  registry: Registry,
  name: string,
  help: string,
  read: () => Record<string, number>,
): void {
  new Gauge({
    name,
    help,
    labelNames: ['state'],
    registers: [registry],
    collect() {
      for (const [state, value] of Object.entries(read())) this.set({ state }, value);
    },
  });
}

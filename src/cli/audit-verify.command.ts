import {
  type AuditRange,
  type AuditVerdict,
  parseSealName,
  sealNameOf,
  verifyAuditLog,
} from '../audit/index.js';
import { loadConfig } from '../config/index.js';
import { Snapshot, sql } from '../database/index.js';
import { Secrets } from '../keys/index.js';
import { announce } from '../log/index.js';

export async function verifyAudit({ seal }: { seal?: string }): Promise<void> {
  const logged = seal === undefined ? undefined : parseSealName(seal);
  if (seal !== undefined && !logged) {
    throw new Error('--seal must be the field "seal" of an "Audit seal" log line: NUMBER:MAC');
  }

  const config = loadConfig();
  const verdict = await Snapshot.read(config, async (db) => {
    if (!(await db.first(sql`SELECT WHERE to_regclass('monban.audit_chain') IS NOT NULL`))) {
      throw new Error('This database has no audit chain: it is not migrated, or lost the table.');
    }
    return verifyAuditLog(db, new Secrets(config), logged);
  });

  announce(...describe(verdict, logged?.number));
  if (verdict.fault) process.exitCode = 1;
}

function* describe({ fault, intact, start, end, unsealed }: AuditVerdict, logged?: number) {
  const checked = `${counted(intact.events, 'event')} under ${counted(intact.seals, 'seal')}`;
  if (fault) {
    yield 'The audit log does NOT verify.';
    yield line('Problem', fault.problem);
    if (fault.range) yield* describeRange(fault.range);
    if (end) yield line('Checked before', checked);
  } else if (end?.number) {
    yield 'The audit log is intact.';
    yield line('Checked', checked);
    if (start?.number) yield line('Past retention', `ids up to ${start.lastId}`);
    yield line('Last seal', sealNameOf(end));
    yield line('End of the chain', logged ? `holds seal ${logged}` : 'not checked; give --seal');
  } else {
    yield 'The audit log has no seal yet, so nothing is proven.';
  }
  if (!unsealed) return;
  const since = unsealed.count > 0 ? `, the oldest from ${timeOf(unsealed.firstAt)}` : '';
  yield line('Not sealed yet', counted(unsealed.count, 'event') + since);
}

function* describeRange({ firstId, lastId, firstAt, lastAt }: AuditRange) {
  yield line('Ids', `${firstId} to ${lastId ?? 'the end'}`);
  yield line('Times', `${timeOf(firstAt) ?? 'the start'} to ${timeOf(lastAt) ?? 'the end'}`);
}

const line = (label: string, text: string) => `  ${`${label}:`.padEnd(18)}${text}`;

const counted = (count: number, noun: string) => `${count} ${noun}${count === 1 ? '' : 's'}`;

const timeOf = (seconds?: number | null): string | null =>
  new Date(Math.round((seconds ?? NaN) * 1000)).toJSON();

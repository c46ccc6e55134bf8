import { epochSeconds, type Snapshot, sql } from '../../database/index.js';
import type { Secrets } from '../../keys/index.js';
import { ChainWalk } from './chain-walk.js';
import type { Chain } from './chain.js';
import { ChainStore, UNREADABLE_CHAIN } from './chain.store.js';
import { LAST_ISSUED_ID } from './horizon.js';
import { idAfter, type SealName } from './seal.js';
import type { Fault, Range, Verdict } from './verdict.js';

/** @param logged a seal from the log, which the chain must still contain. */
export async function verifyAuditLog(
  db: Snapshot,
  secrets: Secrets,
  logged?: SealName,
): Promise<Verdict> {
  const { chain } = await new ChainStore(secrets).read(db);
  if (!chain) return { fault: { problem: UNREADABLE_CHAIN }, intact: { events: 0, seals: 0 } };

  const walk = new ChainWalk(db, chain);
  const fault =
    (await walk.firstFault()) ??
    (logged && (await missingSeal(db, chain, logged))) ??
    (await unissuedIds(db));
  const unsealed = await db.one<Verdict['unsealed']>(sql`
    SELECT count(*)::float8 AS count, ${epochSeconds('min(at)')} AS "firstAt"
    FROM (SELECT at FROM monban.audit_events WHERE id > ${chain.end.lastId}) unsealed`);
  return { fault, intact: walk.intact, start: chain.start, end: chain.end, unsealed };
}

async function missingSeal(
  db: Snapshot,
  { start, end }: Chain,
  { number, mac }: SealName,
): Promise<Fault | undefined> {
  if (number > end.number) {
    const problem = `The tail was cut off: the log has seal ${number}, and the chain ends at ${end.number}`;
    return { problem, range: { firstId: idAfter(end.lastId), firstAt: end.lastAt } };
  }
  // Not a pass: a chain made anew from back-dated events would look just like this.
  if (number < start.number) {
    return { problem: `Seal ${number} is past retention and cannot be checked; give a later one` };
  }

  const stored =
    number === start.number
      ? start
      : await db.one<SealName>(sql`SELECT mac FROM monban.audit_seals WHERE number = ${number}`);
  if (stored.mac === mac) return undefined;
  return {
    problem: `Seal ${number} is not the one in the log: the chain was cut at or before it, and sealed anew`,
    range: { firstId: idAfter(start.lastId), firstAt: start.lastAt },
  };
}

async function unissuedIds(db: Snapshot): Promise<Fault | undefined> {
  const range = await db.first<Range>(sql`
    SELECT min(id)::text AS "firstId", max(id)::text AS "lastId",
      ${epochSeconds('min(at)')} AS "firstAt", ${epochSeconds('max(at)')} AS "lastAt"
    FROM monban.audit_events WHERE id > ${LAST_ISSUED_ID} HAVING count(*) > 0`);
  return range && { problem: `Event ${range.firstId} was inserted with an id never issued`, range };
}

import { Injectable } from '@nestjs/common';
import { sql, type Transaction } from '../../database/index.js';
import { Secrets } from '../../keys/index.js';
import { Log } from '../../log/index.js';
import type { Chain } from './chain.js';
import { digestOfAll, idAfter, linkOf, macOf, nameOf, type Seal } from './seal.js';
import { EVENT_COLUMNS, fingerprintOf, type StoredEvent, tagOf } from './stored-event.js';

/** Few enough that no request waits long while they are hashed. */
const EVENTS_PER_SEAL = 1000;
/** An event bears the time at which its transaction began, which is never this long ago. */
const BACKDATED_SECONDS = 3600;

const toMillisecond = (seconds: number) => Math.round(seconds * 1000) / 1000;

@Injectable()
export class SealWriter {
  constructor(
    private readonly secrets: Secrets,
    private readonly log: Log,
  ) {}

  /**
   * Seals the next events, up to `settledId`, and resolves to the longer chain. It never looks
   * behind the chain's end, so whatever was done there stays to be found.
   */
  async extend(tx: Transaction, chain: Chain, settledId: string): Promise<Chain> {
    const { end } = chain;
    // With both bounds inside, a table without statistics has its whole backlog sorted each time.
    const events = await tx.rows<StoredEvent>(sql`
      SELECT ${EVENT_COLUMNS} FROM (
        SELECT * FROM monban.audit_events WHERE id > ${end.lastId} ORDER BY id LIMIT ${EVENTS_PER_SEAL}
      ) e WHERE e.id <= ${settledId} ORDER BY e.id`);
    const last = events.at(-1);
    if (!last) return chain;

    const [derived] = this.secrets.keys('audit-seal');
    const key = derived.key.export();
    const fingerprints = events.map(fingerprintOf);
    const times = events.map(({ at }) => toMillisecond(Number(at)));
    const content = {
      number: end.number + 1,
      previousMac: end.mac,
      firstId: idAfter(end.lastId),
      lastId: last.id,
      firstAt: Math.min(...times),
      lastAt: Math.max(...times),
      count: events.length,
      digest: digestOfAll(fingerprints),
      keyId: derived.id,
      sealedAt: Date.now() / 1000,
    };
    const seal = { ...content, mac: macOf(key, content) };
    const cover = { key, mac: seal.mac };
    const tags = events.map((event, index) => tagOf(cover, event, fingerprints[index]));

    const earliest = (end.lastAt ?? -Infinity) - BACKDATED_SECONDS;
    const backdated = events.find(({ at }) => Number(at) < earliest);
    if (backdated) this.log.error('A new audit event is back-dated', { firstId: backdated.id });

    await this.insert(tx, seal);
    await tx.run(sql`
      INSERT INTO monban.audit_tags (event_id, tag)
      SELECT * FROM unnest(${events.map(({ id }) => id)}::bigint[], ${tags}::text[])`);
    const keys = { ...chain.keys, [derived.id]: key.toString('base64url') };
    return { ...chain, end: linkOf(seal), keys };
  }

  private async insert(tx: Transaction, seal: Seal): Promise<void> {
    const { firstId, lastId, count } = seal;
    await tx.run(sql`
      INSERT INTO monban.audit_seals (number, mac, previous_mac, first_id, last_id, first_at,
        last_at, count, digest, key_id, sealed_at)
      VALUES (${seal.number}, ${seal.mac}, ${seal.previousMac}, ${firstId}, ${lastId},
        to_timestamp(${seal.firstAt}), to_timestamp(${seal.lastAt}), ${count}, ${seal.digest},
        ${seal.keyId}, to_timestamp(${seal.sealedAt}))`);
    tx.afterCommit(() => {
      this.log.info('Audit seal', { seal: nameOf(seal), firstId, lastId, count });
    });
  }
}

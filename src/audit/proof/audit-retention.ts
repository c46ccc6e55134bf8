import { Injectable } from '@nestjs/common';
import { MonbanConfig } from '../../config/index.js';
import { Housekeeping, secondsFromNow, sql, type Transaction } from '../../database/index.js';
import { Log } from '../../log/index.js';
import { coverOf, follows } from './chain.js';
import { ChainStore } from './chain.store.js';
import { faultInRange } from './range-check.js';
import { linkOf, type Seal, SEAL_COLUMNS } from './seal.js';
import { EVENT_COLUMNS, expiryTagOf, fingerprintOf, type StoredEvent } from './stored-event.js';
import { coversOfIntact, replaceTags, type Tag, TAG_COLUMNS } from './tags.sql.js';

const BATCH = 1000;

/** Removes events past `audit.retention`, and then their seals. What was tampered with stays. */
@Injectable()
export class AuditRetention {
  private readonly retention: number;
  /** How many events the run under way has left in place. */
  private passedOver = 0;

  constructor(
    config: MonbanConfig,
    private readonly chains: ChainStore,
    private readonly log: Log,
    housekeeping: Housekeeping,
  ) {
    this.retention = config.audit.retention;
    if (this.retention === 0) return;
    housekeeping.add('purge audit_events', (tx) => this.removeEvents(tx));
    housekeeping.add('purge audit_seals', (tx) => this.removeOldestSeal(tx));
  }

  private async removeEvents(tx: Transaction): Promise<boolean> {
    const { chain } = await this.chains.read(tx);
    if (!chain) return false;
    const events = await tx.rows<StoredEvent>(sql`
      SELECT ${EVENT_COLUMNS} FROM monban.audit_events e
      WHERE e.at < ${secondsFromNow(-this.retention)} AND e.id <= ${chain.end.lastId}
      ORDER BY e.at, e.id LIMIT ${BATCH} OFFSET ${this.passedOver} FOR UPDATE SKIP LOCKED`);
    const covers = await coversOfIntact(tx, chain, events);
    const altered = events.find(({ id }) => !covers.has(id));
    if (altered) this.log.error('Retention keeps altered audit events', { firstId: altered.id });

    // Whoever controls the database controls its clock, so this one has to agree.
    const cutoff = Date.now() / 1000 - this.retention;
    const tags = events.flatMap((event) => {
      const [cover, fingerprint] = [covers.get(event.id), fingerprintOf(event)];
      if (!cover || Number(event.at) >= cutoff) return [];
      return { id: event.id, tag: expiryTagOf(cover, event.id, fingerprint), fingerprint };
    });
    if (tags.length > 0) {
      await replaceTags(tx, tags);
      await tx.run(
        sql`DELETE FROM monban.audit_events WHERE id = ANY(${tags.map(({ id }) => id)})`,
      );
    }

    const hasMore = events.length === BATCH;
    this.passedOver = hasMore ? this.passedOver + events.length - tags.length : 0;
    return hasMore;
  }

  /** A seal goes once it proves that retention removed every one of its events. */
  private async removeOldestSeal(tx: Transaction): Promise<boolean> {
    const { chain } = await this.chains.lock(tx);
    if (!chain) return false;
    const seal = await tx.first<Seal>(sql`
      SELECT ${SEAL_COLUMNS} FROM monban.audit_seals s WHERE s.number = ${chain.start.number + 1}
        AND NOT EXISTS (SELECT FROM monban.audit_events WHERE id BETWEEN s.first_id AND s.last_id)`);
    const cover = seal && follows(seal, chain.start) && coverOf(chain, seal);
    if (!cover) return false;

    const inRange = sql`monban.audit_tags t WHERE t.event_id BETWEEN ${seal.firstId} AND ${seal.lastId}`;
    const tags = await tx.rows<Tag>(sql`SELECT ${TAG_COLUMNS} FROM ${inRange} ORDER BY t.event_id`);
    if (faultInRange(seal, cover, [], tags)) return false;

    await tx.run(sql`DELETE FROM ${inRange}`);
    await tx.run(sql`DELETE FROM monban.audit_seals WHERE number = ${seal.number}`);
    await this.chains.write(tx, { ...chain, start: linkOf(seal) });
    return true;
  }
}

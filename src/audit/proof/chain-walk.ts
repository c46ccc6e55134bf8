import { type Cursor, type Snapshot, sql } from '../../database/index.js';
import { type Chain, coverOf, follows } from './chain.js';
import { faultInRange } from './range-check.js';
import { idAfter, idBefore, type Link, type Seal, SEAL_COLUMNS } from './seal.js';
import { EVENT_COLUMNS, type StoredEvent } from './stored-event.js';
import { type Tag, TAG_COLUMNS } from './tags.sql.js';
import type { Fault } from './verdict.js';

const through = (lastId: string) => {
  const last = BigInt(lastId);
  return ({ id }: { id: string }) => BigInt(id) <= last;
};

/** Reads seals, events and tags side by side, oldest first, with one seal's worth in memory. */
export class ChainWalk {
  readonly intact = { events: 0, seals: 0 };
  private readonly seals: Cursor<Seal>;
  private readonly events: Cursor<StoredEvent>;
  private readonly tags: Cursor<Tag>;

  constructor(
    db: Snapshot,
    private readonly chain: Chain,
  ) {
    this.seals = db.cursor(sql`SELECT ${SEAL_COLUMNS} FROM monban.audit_seals s ORDER BY s.number`);
    this.events = db.cursor(sql`SELECT ${EVENT_COLUMNS} FROM monban.audit_events e ORDER BY e.id`);
    this.tags = db.cursor(sql`SELECT ${TAG_COLUMNS} FROM monban.audit_tags t ORDER BY t.event_id`);
  }

  async firstFault(): Promise<Fault | undefined> {
    const { start, end } = this.chain;
    const [early] = await this.events.take(1, through(start.lastId));
    if (early) {
      const range = { firstId: early.id, firstAt: Number(early.at) };
      const { lastId, lastAt } = start;
      const problem = `Event ${early.id} was inserted before the oldest seal`;
      return { problem, range: { ...range, lastId, lastAt } };
    }

    let previous = start;
    while (previous.number < end.number) {
      const [seal] = await this.seals.take(1);
      const cover = seal && follows(seal, previous) && coverOf(this.chain, seal);
      if (!cover) return this.brokenLink(previous, seal);
      // One more than there should be is enough to show an insertion, however large it is.
      const events = await this.events.take(seal.count + 1, through(seal.lastId));
      const tags = await this.tags.take(seal.count + 1, through(seal.lastId));
      const problem = faultInRange(seal, cover, events, tags);
      if (problem) return { problem, range: seal };
      this.intact.events += events.length;
      this.intact.seals += 1;
      previous = seal;
    }

    const surplus = [...(await this.seals.take(1)), ...(await this.tags.take(1))];
    if (previous.mac === end.mac && surplus.length === 0) return undefined;
    const range = { firstId: idAfter(end.lastId), firstAt: end.lastAt };
    return { problem: 'The seals do not end where the head of the chain says', range };
  }

  /** A bad seal's own range cannot be believed, so the genuine seals around it give the bounds. */
  private async brokenLink(previous: Link, found: Seal | undefined): Promise<Fault> {
    const number = previous.number + 1;
    const what = found && found.number <= number ? 'changed or reordered' : 'removed';
    let next = found;
    while (next && !(next.number > number && coverOf(this.chain, next))) {
      [next] = await this.seals.take(1);
    }
    const { lastId, lastAt } = next
      ? { lastId: idBefore(next.firstId), lastAt: next.firstAt }
      : this.chain.end;
    return {
      problem: `Seal ${number} was ${what}`,
      range: { firstId: idAfter(previous.lastId), firstAt: previous.lastAt, lastId, lastAt },
    };
  }
}

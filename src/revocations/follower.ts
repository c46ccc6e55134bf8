import type { Fact, FeedEvents } from '../verify/index.js';
import { leadsTo } from './cursor.js';
import type { EventStream } from './event-stream.js';
import { PAGE_SIZE } from './revocations.js';

/** What one poll found. */
export interface Round {
  cursor: string;
  keysStamp?: string;
  keys: () => FeedEvents['keys'];
  page: (cursor?: string, after?: Fact) => Promise<Fact[]>;
  sync: FeedEvents['sync'];
}

/** One open stream, and how far it has come. */
export class Follower {
  private keysStamp?: string;
  private isBusy = false;

  constructor(
    readonly stream: EventStream,
    readonly pass: string,
    private cursor = '',
  ) {}

  /** One that is still busy with a backlog sits the round out, and holds up no other. */
  async catchUp(round: Round): Promise<void> {
    if (this.isBusy) return;
    this.isBusy = true;

    const from = leadsTo(this.cursor, round.cursor) ? this.cursor : undefined;
    if (!from) await this.stream.send('reset', {});
    if (from !== round.cursor) await this.sendFacts(round, from);
    if (this.keysStamp !== round.keysStamp) await this.stream.send('keys', round.keys());
    await this.stream.send('sync', round.sync, round.cursor);

    this.cursor = round.cursor;
    this.keysStamp = round.keysStamp;
    this.isBusy = false;
  }

  /** Pages are read after the round's cursor was taken, so a fact may come twice but is never missed. */
  private async sendFacts(round: Round, from?: string): Promise<void> {
    let facts: Fact[] = [];
    do {
      facts = await round.page(from, facts.at(-1));
      if (facts.length > 0) await this.stream.send('facts', facts);
    } while (facts.length === PAGE_SIZE && this.stream.isOpen);
  }
}

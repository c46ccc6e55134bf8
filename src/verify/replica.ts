import type { Jwk } from '../jose/index.js';
import type { Fact, FactKind, FeedEvent, FeedEvents, States } from './feed-format.js';

const SWEEP_SECONDS = 10;

const nameOf = (kind: FactKind, subject: string) => `${kind} ${subject}`;

/** What the feed has said so far. */
export class Replica {
  keys: Jwk[] = [];
  cursor?: string;
  sync: FeedEvents['sync'] = { time: 0, maxAge: 0, horizon: 0 };
  facts = new Map<string, Fact>();
  /** Gathered since a `reset`. The old facts serve until these are complete. */
  private replacement?: Map<string, Fact>;
  private sweptTo = 0;

  stateOf<Kind extends FactKind>(kind: Kind, subject: string): States[Kind] | undefined {
    const fact = this.facts.get(nameOf(kind, subject)) as Fact<Kind> | undefined;
    // Monban no longer corrects what it has forgotten.
    return fact && fact.at >= this.sync.horizon ? fact.state : undefined;
  }

  /** An event of an unknown name is passed over. */
  apply({ name, data, id }: FeedEvent): void {
    if (name === 'reset') {
      this.replacement = new Map();
      this.cursor = undefined;
    } else if (name === 'facts') {
      const facts = this.replacement ?? this.facts;
      for (const fact of data) facts.set(nameOf(fact.kind, fact.subject), fact);
    } else if (name === 'keys') {
      this.keys = data.keys;
    } else if (name === 'sync') {
      this.facts = this.replacement ?? this.facts;
      this.replacement = undefined;
      this.cursor = id;
      this.sync = data;
      this.sweep(data.horizon);
    }
  }

  private sweep(horizon: number): void {
    if (Math.abs(horizon - this.sweptTo) < SWEEP_SECONDS) return;
    for (const [name, { at }] of this.facts) if (at < horizon) this.facts.delete(name);
    this.sweptTo = horizon;
  }
}

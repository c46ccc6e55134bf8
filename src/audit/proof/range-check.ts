import { digestOfAll, type Seal } from './seal.js';
import { type Cover, expiryTagOf, fingerprintOf, type StoredEvent, tagOf } from './stored-event.js';
import type { Tag } from './tags.sql.js';

/** Says what is wrong with the events and tags in a genuine seal's range, if anything is. */
export function faultInRange(
  seal: Seal,
  cover: Cover,
  events: StoredEvent[],
  tags: Tag[],
): string | undefined {
  const unclaimed = new Set(tags.filter((tag) => tag.fingerprint === null).map(({ id }) => id));
  const stranger = events.find(({ id }) => !unclaimed.delete(id));
  if (stranger) {
    const doubt = tags.length < seal.count ? ', or its tag was removed' : '';
    return `Event ${stranger.id} was inserted${doubt}`;
  }

  const byId = new Map(events.map((event) => [event.id, event]));
  const fingerprints: string[] = [];
  for (const { id, tag, fingerprint: ofExpired } of tags) {
    const event = byId.get(id);
    const fingerprint = event ? fingerprintOf(event) : (ofExpired ?? '');
    const expected = event ? tagOf(cover, event, fingerprint) : expiryTagOf(cover, id, fingerprint);
    if (tag !== expected) return `Event ${id} was ${event ? 'changed' : 'removed'}`;
    fingerprints.push(fingerprint);
  }

  if (digestOfAll(fingerprints) === seal.digest) return undefined;
  return tags.length < seal.count ? 'An event was removed' : 'An event was changed';
}

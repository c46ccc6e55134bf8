import { sql, type Transaction } from '../../database/index.js';
import { coverOf, type SealKeys } from './chain.js';
import { type Seal, SEAL_COLUMNS } from './seal.js';
import { type Cover, type StoredEvent, tagOf } from './stored-event.js';

export interface Tag {
  id: string;
  tag: string;
  /** Stands in for the event once retention has removed it. */
  fingerprint: string | null;
}

export const TAG_COLUMNS = sql`t.event_id::text AS id, t.tag, t.fingerprint`;

/**
 * The covers of those events that are just as Monban left them, by id. Only these may be given a
 * new tag: for any other, that would approve of what someone else did. The events must be locked.
 */
export async function coversOfIntact(
  tx: Transaction,
  chain: SealKeys,
  events: StoredEvent[],
): Promise<Map<string, Cover>> {
  const seals = await tx.rows<Seal & { tags: Record<string, string> }>(sql`
    SELECT ${SEAL_COLUMNS}, json_object_agg(t.event_id, t.tag) AS tags
    FROM monban.audit_tags t JOIN monban.audit_seals s ON s.number = (
      SELECT number FROM monban.audit_seals WHERE last_id >= t.event_id ORDER BY last_id LIMIT 1)
    WHERE t.event_id = ANY(${events.map(({ id }) => id)}) GROUP BY s.number`);

  const byId = new Map(events.map((event) => [event.id, event]));
  const covers = new Map<string, Cover>();
  for (const seal of seals) {
    const cover = coverOf(chain, seal);
    for (const [id, tag] of Object.entries(seal.tags)) {
      const event = byId.get(id);
      if (cover && event && tag === tagOf(cover, event)) covers.set(id, cover);
    }
  }
  return covers;
}

/** An event that is not sealed yet has no tag, and gets none. */
export async function replaceTags(tx: Transaction, tags: Tag[]): Promise<void> {
  const ids = tags.map(({ id }) => id);
  await tx.run(sql`
    UPDATE monban.audit_tags t SET tag = given.tag, fingerprint = given.fingerprint
    FROM unnest(${ids}::bigint[], ${tags.map(({ tag }) => tag)}::text[],
      ${tags.map(({ fingerprint }) => fingerprint)}::text[]) given (id, tag, fingerprint)
    WHERE t.event_id = given.id AND t.event_id = ANY(${ids})`);
}

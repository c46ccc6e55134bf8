import { assignmentsOf, join, raw, sql, type Transaction } from '../../database/index.js';
import type { SealKeys } from './chain.js';
import {
  DETAILS_WITHOUT_DEVICE,
  EVENT_COLUMNS,
  PERSONAL_COLUMNS,
  type PersonalFields,
  type StoredEvent,
  tagOf,
} from './stored-event.js';
import { coversOfIntact, replaceTags } from './tags.sql.js';

export type Amendment = Partial<Omit<PersonalFields, 'deviceId'>> & { deviceId?: null };

/** Matches no event. An old tag is never kept, since it is a hash of what is being erased. */
const VOID_TAG = '';

/** The one way to change recorded events. The caller holds the chain. */
export async function amend(
  tx: Transaction,
  chain: SealKeys,
  ids: string[],
  amendment: Amendment,
): Promise<void> {
  const events = await tx.rows<StoredEvent>(sql`
    SELECT ${EVENT_COLUMNS} FROM monban.audit_events e WHERE e.id = ANY(${ids})
    ORDER BY e.id FOR UPDATE`);
  const covers = await coversOfIntact(tx, chain, events);

  const { deviceId, ...columns } = amendment;
  const assignments = [
    assignmentsOf(PERSONAL_COLUMNS, columns),
    deviceId === null && sql`details = ${raw(DETAILS_WITHOUT_DEVICE)}`,
  ].filter(Boolean);
  await tx.run(sql`UPDATE monban.audit_events e SET ${join(assignments)} WHERE e.id = ANY(${ids})`);

  // The tag is of what the row should now be, not of what is read back, which a trigger could choose.
  const tags = events.map((event) => {
    const cover = covers.get(event.id);
    const tag = cover ? tagOf(cover, { ...event, ...amendment }) : VOID_TAG;
    return { id: event.id, tag, fingerprint: null };
  });
  await replaceTags(tx, tags);
}

import { setTimeout as sleep } from 'node:timers/promises';
import { type Queryable, sql } from '../../database/index.js';

const POLL_MS = 20;

/** The highest id handed out so far. An event above it was not recorded by Monban. */
export const LAST_ISSUED_ID = sql`(
  SELECT CASE WHEN is_called THEN last_value ELSE last_value - 1 END FROM monban.audit_events_id_seq)`;

/** An INSERT takes this lock before it draws an id, and keeps it until its outcome can be seen. */
const WRITERS = sql`
  SELECT virtualtransaction FROM pg_locks
  WHERE relation = 'monban.audit_events'::regclass AND mode = 'RowExclusiveLock' AND granted
    AND database = (SELECT oid FROM pg_database WHERE datname = current_database())`;

/**
 * Ids are drawn in one order and committed in another, so a missing id may yet appear. Once all who
 * were writing when `id` could be seen have finished, every gap below it is there for good. Writers
 * do nothing for this, and transactions that record no event are not waited for.
 */
export class Horizon {
  readonly seenAt = performance.now();

  private constructor(
    readonly id: string,
    private writers: string[],
  ) {}

  /** `undefined` if there is no event after `sealedId`. */
  static async after(db: Queryable, sealedId: string): Promise<Horizon | undefined> {
    const { id } = await db.one<{ id: string | null }>(sql`
      SELECT max(id)::text AS id FROM monban.audit_events
      WHERE id > ${sealedId} AND id <= ${LAST_ISSUED_ID}`);
    return id === null ? undefined : new Horizon(id, await writersNow(db));
  }

  /** Resolves to whether the writers finished in time. If not, ask again later. */
  async settle(db: Queryable, patienceMs: number): Promise<boolean> {
    const deadline = performance.now() + patienceMs;
    while (this.writers.length > 0 && performance.now() < deadline) {
      await sleep(POLL_MS);
      const current = await writersNow(db);
      this.writers = this.writers.filter((writer) => current.includes(writer));
    }
    return this.writers.length === 0;
  }
}

const writersNow = async (db: Queryable) =>
  (await db.one<{ writers: string[] }>(sql`SELECT ARRAY(${WRITERS}) AS writers`)).writers;

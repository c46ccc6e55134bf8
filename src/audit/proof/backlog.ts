import { type Queryable, sql } from '../../database/index.js';

/** Far past any alert, and still quick to count after an import of millions. */
const MOST_COUNTED = 100_000;

/** The events after the last seal. It takes the table of seals at its word, so it proves nothing. */
export const sealingBacklog = (db: Queryable) =>
  db.one<{ count: number; oldestSeconds: number }>(sql`
    SELECT count(*)::int AS count,
      greatest(extract(epoch FROM now() - min(at)), 0)::float8 AS "oldestSeconds"
    FROM (
      SELECT at FROM monban.audit_events
      WHERE id > (SELECT coalesce(max(last_id), 0) FROM monban.audit_seals)
      ORDER BY id LIMIT ${MOST_COUNTED}) unsealed`);

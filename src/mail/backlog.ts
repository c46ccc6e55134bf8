import { type Queryable, sql } from '../database/index.js';

/** Mail that is still worth sending, and how much of it has been tried more than once. */
export const mailBacklog = (db: Queryable) =>
  db.one<{ waiting: number; retried: number }>(sql`
    SELECT count(*)::int AS waiting, count(*) FILTER (WHERE attempts > 1)::int AS retried
    FROM monban.mail_outbox WHERE expires_at > now()`);

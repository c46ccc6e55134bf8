import { type Sql, sql } from '../database/index.js';

/** Events `e` that a user caused. The two halves each have an index, where `actor_id` alone has none. */
export const actedBy = (userId: string): Sql => sql`(
  e.actor_id = ${userId} AND (e.user_id = ${userId} OR e.actor_id IS DISTINCT FROM e.user_id))`;

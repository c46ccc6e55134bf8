import { until } from '../../support/index.js';

// Time passes here by moving what is stored, so that no test waits for a clock.

/** @param kind of record: `AuthorizationCode`, `AccessToken`, `Interaction` and so on. */
export const expireAll = ({ db }, kind) =>
  db.query('UPDATE monban.oidc_records SET expires_at = now() WHERE kind = $1', kind);

export const expireGrants = ({ db }, { userId }) =>
  db.query('UPDATE monban.oidc_grants SET expires_at = now() WHERE user_id = $1', userId);

export const ageSignIn = ({ db }, { sessionId }, seconds) =>
  db.query(
    'UPDATE monban.sessions SET created_at = created_at - make_interval(secs => $2) WHERE id = $1',
    ...[sessionId, seconds],
  );

export const ageRotations = ({ db }, { userId }, seconds) =>
  db.query(
    `UPDATE monban.oidc_grants SET rotations = (
       SELECT jsonb_agg(jsonb_build_array(r->0, (r->>1)::numeric - $2) ORDER BY n)
       FROM jsonb_array_elements(rotations) WITH ORDINALITY AS each(r, n))
     WHERE user_id = $1 AND rotations <> '[]'`,
    ...[userId, seconds],
  );

export const retryLogoutsNow = ({ db }) =>
  db.query('UPDATE monban.oidc_visits SET due_at = now() WHERE due_at IS NOT NULL');

export const untilLogoutsSent = ({ db }) =>
  until(
    async () => !(await db.query('SELECT FROM monban.oidc_visits WHERE due_at IS NOT NULL'))[0],
  );

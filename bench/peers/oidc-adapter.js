import { pool } from './pool.js';

/** Indexed as oidc-provider's example adapters advise. No device flow is on, so no user code is. */
export const RECORDS_TABLE = `
  CREATE TABLE records (
    model text, id text, payload jsonb NOT NULL, grant_id text, uid text, expires_at timestamptz,
    PRIMARY KEY (model, id)
  );
  CREATE INDEX ON records (grant_id) WHERE grant_id IS NOT NULL;
  CREATE INDEX ON records (uid) WHERE uid IS NOT NULL`;

/** oidc-provider's storage on PostgreSQL: one statement for each call, and no cache. */
export class PostgresAdapter {
  constructor(model) {
    this.model = model;
  }

  async upsert(id, payload, expiresIn) {
    await this.#query(
      `INSERT INTO records VALUES ($1, $2, $3, $4, $5, now() + make_interval(secs => $6))
       ON CONFLICT (model, id) DO UPDATE SET payload = $3, expires_at = excluded.expires_at`,
      [id, payload, payload.grantId, payload.uid, expiresIn],
    );
  }

  find(id) {
    return this.#findBy('id', id);
  }

  findByUid(uid) {
    return this.#findBy('uid', uid);
  }

  async consume(id) {
    await this.#query('UPDATE records SET payload = payload || $3 WHERE model = $1 AND id = $2', [
      id,
      { consumed: Math.floor(Date.now() / 1000) },
    ]);
  }

  async destroy(id) {
    await this.#query('DELETE FROM records WHERE model = $1 AND id = $2', [id]);
  }

  async revokeByGrantId(grantId) {
    await this.#query('DELETE FROM records WHERE model = $1 AND grant_id = $2', [grantId]);
  }

  async #findBy(column, value) {
    const text = `SELECT payload FROM records WHERE model = $1 AND ${column} = $2`;
    return (await this.#query(text, [value])).rows[0]?.payload;
  }

  #query(text, values) {
    return pool.query(text, [this.model, ...values]);
  }
}

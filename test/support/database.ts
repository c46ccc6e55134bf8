import { randomBytes } from 'node:crypto';
import pg from 'pg';

async function onServer(statement) {
  const client = new pg.Client(process.env.TEST_DATABASE_URL);
  await client.connect();
  await client.query(statement).finally(() => client.end());
}

/** An empty database on the test run's PostgreSQL. */
export async function createDatabase() {
  const name = `test_${randomBytes(6).toString('hex')}`;
  await onServer(`CREATE DATABASE ${name}`);
  const url = Object.assign(new URL(process.env.TEST_DATABASE_URL), { pathname: name }).href;
  const pool = new pg.Pool({ connectionString: url, max: 4 }).on('error', () => {});
  const query = async (text, ...values) => (await pool.query(text, values)).rows;

  return {
    name,
    url,
    query,

    /** Runs a statement in a transaction that stays open, with its locks, until the result is called. */
    async hold(text, ...values) {
      const client = await pool.connect();
      await client.query('BEGIN');
      await client.query(text, values);
      return () => client.query('COMMIT').finally(() => client.release());
    },

    /** How many statements are waiting for a lock. */
    async blocked() {
      const waiting = `SELECT FROM pg_stat_activity WHERE datname = $1 AND wait_event_type = 'Lock'`;
      return (await query(waiting, name)).length;
    },

    /** Every row of every table as text: what someone with a backup sees. */
    async dump() {
      const tables = await query(`SELECT tablename FROM pg_tables WHERE schemaname = 'monban'`);
      const rows = tables.map(({ tablename }) => query(`SELECT * FROM monban.${tablename}`));
      return JSON.stringify(await Promise.all(rows));
    },

    async drop() {
      await this.inbox?.stop();
      await pool.end();
      await onServer(`DROP DATABASE ${name} WITH (FORCE)`);
    },
  };
}

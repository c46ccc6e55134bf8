// Fills a database by SQL with users who are never signed in as.
import { query } from './rig.js';

const idOf = (kind) => `md5('${kind}' || n)::uuid`;
const [USER, TENANT, SESSION] = ['user', 'tenant', 'session'].map(idOf);
const AGE = `now() - n * interval '10 seconds'`;
/** The older half share a prefix that no newer row has: the worst case for a search by age. */
const NAME = `CASE WHEN n > total / 2 THEN 'old' ELSE 'new' END || n`;
const LARGE_TENANT = `md5('tenant1')::uuid`;

/** As sign-up leaves them, each has a tenant; but every hundredth belongs to one large tenant. */
const ROWS = {
  users: {
    id: USER,
    email: `${NAME} || '@example.com'`,
    username: NAME,
    display_name: `'User ' || n`,
    origin: `'signup'`,
    created_at: AGE,
  },
  credentials: { user_id: USER, password_hash: `repeat('x', 60)` },
  tenants: { id: TENANT, slug: NAME, name: `'Tenant ' || n`, created_at: AGE },
  memberships: {
    tenant_id: `CASE WHEN n % 100 = 0 THEN ${LARGE_TENANT} ELSE ${TENANT} END`,
    user_id: USER,
    role: `'ROLE_TENANT_ADMIN'`,
    created_at: AGE,
  },
  licenses: { tenant_id: TENANT, application_id: `'notes'`, tier: `'basic'`, granted_at: AGE },
  sessions: {
    id: SESSION,
    user_id: USER,
    tenant_id: TENANT,
    scope: `'account admin api'`,
    amr: `'{pwd}'::text[]`,
    refresh_hash: 'md5(n::text)',
    refresh_recipe: '(SELECT refresh_recipe FROM monban.sessions LIMIT 1)',
    idle_expires_at: `now() + interval '14 days'`,
    expires_at: `now() + interval '90 days'`,
  },
};

/**
 * Writes the table anew in the order of its random ids, which spreads the rows that it had among
 * the new ones. Triggers are off, and the other indexes are built afterwards, since that is faster.
 */
async function fill(databaseUrl, name, total) {
  const [table, columns] = [`monban.${name}`, ROWS[name]];
  const { rows: indexes } = await query(
    databaseUrl,
    `SELECT indexrelid::regclass AS name, pg_get_indexdef(indexrelid) AS definition
     FROM pg_index WHERE indrelid = $1::regclass AND NOT indisprimary`,
    [table],
  );
  await query(
    databaseUrl,
    `SET session_replication_role = replica;
     SET work_mem = '256MB';
     SET maintenance_work_mem = '256MB';
     CREATE TEMP TABLE staged (LIKE ${table} INCLUDING DEFAULTS);
     INSERT INTO staged TABLE ${table};
     INSERT INTO staged (${Object.keys(columns)}) SELECT ${Object.values(columns)}
     FROM (VALUES (${total})) AS crowd(total), generate_series(1, ${total}) n;
     DELETE FROM ${table};
     DROP INDEX ${indexes.map((index) => index.name)};
     INSERT INTO ${table} SELECT * FROM staged ORDER BY 1;
     ${indexes.map((index) => index.definition).join(';')}`,
  );
  await query(databaseUrl, `VACUUM ANALYZE ${table}`);
}

/** Adds users, each with a session, until there are `size`. Resolves to the large tenant's id. */
export async function addCrowd({ databaseUrl, users }, size) {
  await Promise.all(Object.keys(ROWS).map((name) => fill(databaseUrl, name, size - users.length)));
  await query(databaseUrl, 'CHECKPOINT');
  return (await query(databaseUrl, `SELECT ${LARGE_TENANT} AS id`)).rows[0].id;
}

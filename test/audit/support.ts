import { AuditSealer } from '../../src/audit/proof/audit-sealer.js';
import { parseSealName, verifyAuditLog } from '../../src/audit/index.js';
import { MonbanConfig } from '../../src/config/index.js';
import { Snapshot } from '../../src/database/index.js';
import { Secrets } from '../../src/keys/index.js';
import { until } from '../support/index.js';

/** For tests that decide themselves when a round of sealing runs. */
export const BY_HAND = { 'audit.sealInterval': '1h' };

export const seal = ({ app }) => app.get(AuditSealer).sealNewEvents();

/** What `monban audit verify` finds with this server's settings. */
export function verify({ app }, logged?) {
  const config = app.get(MonbanConfig);
  return Snapshot.read(config, (db) =>
    verifyAuditLog(db, new Secrets(config), logged && parseSealName(logged)),
  );
}

export const problemOf = async (server, logged?) => (await verify(server, logged)).fault?.problem;

/** Waits for the background to seal every event. At no point on the way may there be a fault. */
export const allSealed = (server) =>
  until(async () => {
    const verdict = await verify(server);
    expect(verdict.fault).toBeUndefined();
    return verdict.unsealed.count === 0 && verdict;
  });

export const insertion = (count = 1, age = '0') => `
  INSERT INTO monban.audit_events (at, type, outcome, auth_method, user_agent, details)
  SELECT now() - interval '${age}', 'note', 'success', 'jwt', 'agent', '{"deviceId": "d", "n": 1}'
  FROM generate_series(1, ${count}) RETURNING id`;

/** Resolves to the ids. */
export const addEvents = async ({ db }, count?, age?) =>
  (await db.query(insertion(count, age))).map(({ id }) => id);

/** Resolves to an id that no event has, as a rollback leaves one. */
export const loseId = async ({ db }) =>
  (await db.query(`SELECT nextval('monban.audit_events_id_seq') AS id`))[0].id;

export const forgery = (id, age = '0') => `
  INSERT INTO monban.audit_events (id, at, type, outcome, auth_method)
  VALUES (${id}, now() - interval '${age}', 'login', 'success', 'jwt')`;

export const sealsOf = ({ db }) => db.query('SELECT * FROM monban.audit_seals ORDER BY number');

export const count = async ({ db }, rows) =>
  Number((await db.query(`SELECT count(*) FROM monban.${rows}`))[0].count);

/** Copies tables, and resolves to a function that puts the copies back. */
export async function backUp({ db }, tables = ['events', 'tags', 'seals', 'chain']) {
  const each = (statement) => db.query(tables.map(statement).join(';'));
  await each((name) => `CREATE TABLE public.${name} AS TABLE monban.audit_${name}`);
  return () =>
    each(
      (name) =>
        `DELETE FROM monban.audit_${name}; INSERT INTO monban.audit_${name} TABLE public.${name}`,
    );
}

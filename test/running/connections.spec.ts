import { Database, sql } from '../../src/database/index.js';
import { inParallel, METHODS, outcome, tally, until, useServers } from '../support/index.js';
import { openGate } from '../support/tcp-gate.js';

const start = useServers();

describe('a silent database', () => {
  it.each(METHODS)('is not waited for once known, and is found again (%s)', async (method) => {
    const server = await start({ 'auth.method': method });
    const gate = await openGate(server.db.url);
    await server.restart({ 'database.url': gate.url });
    const user = await server.signUp();
    const db = server.app.get(Database);

    gate.stall();
    const failure = () => db.run(sql`SELECT`).catch(({ cause }) => cause.message);
    await until(async () => (await failure()) === 'The database has stopped answering');
    expect(tally(await inParallel(30, () => user.get('/users/me')))).toEqual({
      '503 unavailable': 30,
    });

    gate.restore();
    await until(async () => (await user.get('/auth/health')).ok);
    expect(tally(await inParallel(30, () => user.post('/auth/refresh')))).toEqual({ '200': 30 });
    gate.close();
  });

  it('is not mistaken for a pool full of slow statements', async () => {
    const server = await start({ 'database.poolSize': 2, 'database.timeout': 10 });
    const db = server.app.get(Database);

    // Silence for six tenths of the timeout would make an outage.
    expect(await inParallel(2, () => db.run(sql`SELECT pg_sleep(7.5)`))).toEqual([1, 1]);
    expect(await outcome(server.client().get('/auth/health'))).toBe('200');
  });
});

describe('what stays on a connection', () => {
  const LIMITS = sql`
    SELECT current_setting('statement_timeout') AS statement,
      current_setting('idle_in_transaction_session_timeout') AS idle`;

  it.each([
    [{}, true, '5s'],
    [{ 'database.preparedStatements': false }, false, '5s'],
    [{ 'database.transactionPooling': true }, false, '0'],
    [{ 'database.transactionPooling': true, 'database.preparedStatements': true }, true, '0'],
  ])('with %j: prepared statements %s, a limit of %s', async (settings, isPrepared, limit) => {
    const db = (await start(settings)).app.get(Database);
    // A prepared statement finds itself in the list.
    const seesItself = async (on) =>
      (await on.run(sql`SELECT FROM pg_prepared_statements WHERE name = 'mirror'`, {
        prepareAs: 'mirror',
      })) === 1;

    expect([await seesItself(db), await db.transaction(seesItself)]).toEqual([
      isPrepared,
      isPrepared,
    ]);
    expect(await db.transaction((tx) => tx.one(LIMITS))).toEqual({ statement: '5s', idle: '10s' });
    expect((await db.one(LIMITS)).statement).toBe(limit);
  });
});

it("lets a migration wait for longer than the database's own time limit", async () => {
  const server = await start();
  await server.db.query(`ALTER DATABASE ${server.db.name} SET statement_timeout = '1s'`);
  const release = await server.db.hold('LOCK monban.migrations');

  const second = start({}, server.db);
  const isPastLimit = `
    SELECT FROM pg_stat_activity WHERE datname = current_database()
      AND wait_event_type = 'Lock' AND query_start < now() - interval '1.5s'`;
  await until(async () => (await server.db.query(isPastLimit)).length).finally(release);

  expect(await outcome((await second).client().get('/auth/health'))).toBe('200');
});

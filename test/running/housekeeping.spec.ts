import { METHODS, outcome, until, useServers } from '../support/index.js';

describe.each(METHODS)('housekeeping (%s)', (method) => {
  const start = useServers({ 'auth.method': method, 'housekeeping.interval': 1 });
  const count = async ({ db }, rows) =>
    Number((await db.query(`SELECT count(*) FROM monban.${rows}`))[0].count);
  const addOldEvents = ({ db }) =>
    db.query(`
      INSERT INTO monban.audit_events (at, type, outcome, auth_method)
      SELECT now() - interval '366 days', 'old', 'success', 'jwt' FROM generate_series(1, 2500)`);

  it('purges what has expired, in several batches, and nothing else', async () => {
    const server = await start();
    await start({}, server.db);
    const [live, justEnded, longEnded, longIdle] = await Promise.all(
      [1, 2, 3, 4].map(() => server.signUp()),
    );
    await justEnded.post('/users/me/logout-all');
    const age = ({ sessionId }, column) =>
      server.db.query(
        `UPDATE monban.sessions SET ${column} = now() - interval '8 days' WHERE id = $1`,
        sessionId,
      );
    await age(longEnded, 'ended_at');
    await age(longIdle, 'idle_expires_at');
    await server.db.query(
      `INSERT INTO monban.counters VALUES ('over', 1, now()), ('running', 1, now() + '1 hour')`,
    );
    const recentEvents = await count(server, 'audit_events');
    await addOldEvents(server);

    await until(async () => (await count(server, `audit_events WHERE type = 'old'`)) === 0);
    await until(
      async () =>
        (await count(server, 'sessions')) === 2 && (await count(server, 'counters')) === 1,
    );

    expect(await count(server, 'audit_events')).toBe(recentEvents);
    expect(await outcome(live.get('/users/me'))).toBe('200');
    expect((await justEnded.get('/users/me')).body.reason).toBe('logout_all');
  });

  it.each([
    ['another instance holds the job', {}, 'job:purge audit_events'],
    ['audit.retention is 0', { 'audit.retention': 0 }, 'nothing'],
  ])('leaves old audit events while %s', async (_, settings, lock) => {
    const server = await start(settings);
    const release = await server.db.hold(
      'SELECT pg_advisory_xact_lock(hashtextextended($1, 0))',
      `monban:${lock}`,
    );
    await addOldEvents(server);
    await server.db.query(
      `INSERT INTO monban.counters VALUES ('marks a later round', 1, now() + '1.5 seconds')`,
    );
    await until(async () => (await count(server, 'counters')) === 0);

    expect(await count(server, `audit_events WHERE type = 'old'`)).toBe(2500);
    await release();
  });
});

import { METHODS, outcome, outcomeOf, tally, until, useServers } from '../support/index.js';
import { openGate } from '../support/tcp-gate.js';

describe.each(METHODS)('while the database is away (%s)', (method) => {
  const start = useServers({ 'auth.method': method, 'database.timeout': 2 });

  it.each(['cut', 'stall'])(
    'answers 503, never 401, and recovers by itself (%s)',
    async (fault) => {
      const server = await start();
      const gate = await openGate(server.db.url);
      await server.restart({ 'database.url': gate.url });
      const user = await server.signUp();

      gate[fault]();
      const [keys, ...responses] = await Promise.all([
        user.get('/.well-known/jwks.json'),
        user.get('/auth/health'),
        user.get('/users/me'),
        user.post('/auth/refresh'),
        user.post('/auth/logout'),
        user.login(user.email),
      ]);
      gate.restore();

      expect(tally(responses)).toEqual({ '503 unavailable': 5 });
      expect(
        responses.map(({ headers }) => [headers['retry-after'], headers['set-cookie']]),
      ).toEqual(Array(5).fill(['1', undefined]));
      expect([outcomeOf(keys), keys.body.keys.length]).toEqual(['200', 4]);

      await until(async () => (await user.get('/auth/health')).body.status === 'ok');
      expect(await outcome(user.get('/users/me'))).toBe('200');
      expect(await outcome(user.post('/auth/refresh'))).toBe('200');
      gate.close();
    },
  );

  it('survives losing a connection in the middle of a transaction', async () => {
    const server = await start();
    const user = await server.signUp();
    const release = await server.db.hold('SELECT FROM monban.sessions FOR UPDATE');
    const refreshing = user.post('/auth/refresh');
    await until(() => server.db.blocked());
    await server.db.query(
      `SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'`,
    );

    expect(await outcome(refreshing)).toBe('503 unavailable');
    await release();
    expect(await outcome(user.post('/auth/refresh'))).toBe('200');
  });
});

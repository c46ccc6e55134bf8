import {
  inParallel,
  METHODS,
  Monban,
  outcome,
  succeeded,
  tally,
  until,
  useMonban,
} from '../support/index.js';

describe.each(METHODS)('apiRateLimit (%s)', (method) => {
  const monban = useMonban({ 'auth.method': method });
  const second = new Monban();
  beforeAll(() => second.start({ 'auth.method': method }, monban.db));
  // Before the database is dropped, which the first `afterAll` does.
  const stopFirst = monban.stop.bind(monban);
  monban.stop = () => second.stop().then(stopFirst);

  const setLimit = ({ tenantId }, apiRateLimit) =>
    monban.db.query('UPDATE monban.tenants SET limits = $2 WHERE id = $1', tenantId, {
      apiRateLimit,
    });

  async function limitedTo(limit) {
    const user = await monban.signUp();
    await setLimit(user, limit);
    return user;
  }

  const burst = async (count, ...clients) =>
    tally(await inParallel(count, (i) => clients[i % clients.length].get('/probe')));

  it('is exact for a small limit, across members and instances', async () => {
    const user = await limitedTo(15);
    const colleague = await monban.member(user.tenantId);
    const answers = await burst(40, user, user.copy(second.url), colleague.copy(second.url));
    expect(answers).toEqual({ 200: 15, '429 rate_limited': 25 });

    const { body, headers } = await user.get('/probe');
    expect(body.limit).toBe(15);
    expect(Number(headers['retry-after'])).toBeGreaterThan(0);
    expect(Number(headers['retry-after'])).toBeLessThanOrEqual(60);
  });

  it('never lets more through than a large limit, and writes once for many requests', async () => {
    const user = await limitedTo(200);
    await monban.db.query(`
      CREATE SEQUENCE writes;
      CREATE FUNCTION count_write() RETURNS trigger LANGUAGE plpgsql
        AS 'BEGIN PERFORM nextval(''writes''); RETURN NULL; END';
      CREATE TRIGGER counting AFTER INSERT ON monban.api_usage EXECUTE FUNCTION count_write()`);
    const answers = await burst(400, user, user.copy(second.url));
    expect(answers).toEqual({ 200: 200, '429 rate_limited': 200 });
    const [{ last_value: writes }] = await monban.db.query('SELECT last_value FROM writes');
    expect(Number(writes)).toBeLessThan(50);
  });

  it('loses no more than one block to an instance that falls idle', async () => {
    const user = await limitedTo(100);
    await succeeded(user.copy(second.url).get('/probe'));
    expect(await burst(100, user)).toEqual({ 200: 90, '429 rate_limited': 10 });
  });

  it('follows a changed limit at the next request, counting only what was used', async () => {
    const user = await limitedTo(600);
    expect(await burst(2, user)).toEqual({ 200: 2 });
    await setLimit(user, 5);
    expect(await burst(10, user)).toEqual({ 200: 3, '429 rate_limited': 7 });
    await setLimit(user, 9);
    expect(await burst(10, user)).toEqual({ 200: 4, '429 rate_limited': 6 });
  });

  it('starts again when the minute is over', async () => {
    const user = await limitedTo(3);
    await monban.db.query(
      `INSERT INTO monban.api_usage VALUES ($1, 3, 1, now() + interval '1 second')`,
      user.tenantId,
    );
    await until(async () => (await user.get('/probe')).ok);
    expect(await burst(5, user)).toEqual({ 200: 2, '429 rate_limited': 3 });
  });

  it("allows nothing at 0, but leaves Monban's routes, public routes and other tenants", async () => {
    const user = await limitedTo(0);
    expect(await outcome(user.get('/probe'))).toBe('429 rate_limited');
    expect(await outcome(user.get('/users/me'))).toBe('200');
    expect(await outcome(user.get('/probe/public'))).toBe('200');
    expect(await outcome((await monban.signUp()).get('/probe'))).toBe('200');
  });

  it('does not count a request that a role or licence check refuses', async () => {
    const user = await limitedTo(1);
    expect(await outcome(user.get('/probe/notes'))).toBe('403 license_required');
    expect(await outcome(user.get('/probe'))).toBe('200');
  });
});

import * as oidc from 'openid-client';
import { Replica } from '../../src/verify/replica.js';
import { PLATFORMS, useHosts } from '../host/host.js';
import {
  adminOf,
  API,
  END_SESSION,
  ENDED_SESSION,
  equip,
  FOR_API,
  HOLDERS,
  inParallel,
  MACHINE,
  openFeed,
  outcome,
  readFeed,
  register,
  succeeded,
  until,
  useMonban,
  useServers,
  useVerifiers,
} from './support.js';

const monban = useMonban();
const start = useServers();
const startHost = useHosts();
const follow = useVerifiers();
beforeAll(() => equip(monban));

const subjectsIn = ({ facts }) => facts.map(({ subject }) => subject);
const untilEnd = (feed) => until(async () => !(await feed.round()));

describe('the feed', () => {
  it('starts with everything, and goes on from a cursor with what is new', async () => {
    const [early, late] = [await monban.signUp(), await monban.signUp()];
    await succeeded(early.post('/auth/logout'));
    const first = await readFeed(monban);
    await succeeded(late.post('/auth/logout'));
    const second = await readFeed(monban, first.cursor);

    expect(first.names).toEqual(['reset', 'facts', 'keys', 'sync']);
    expect(subjectsIn(first)).toContain(early.sessionId);
    expect(second.names).toEqual(['facts', 'keys', 'sync']);
    expect(second.facts).toEqual([
      {
        kind: 'session',
        subject: late.sessionId,
        state: { ended: true, endsAt: null, minRefreshCounter: 0, barredTenants: [] },
        at: expect.any(Number),
      },
    ]);
  });

  it('says nothing of sign-ups, sign-ins, refreshes and profile edits', async () => {
    const { cursor } = await readFeed(monban);
    const user = await monban.signUp();
    for (const hold of Object.values(HOLDERS)) await (await hold(monban, user)).refresh();
    await succeeded(user.patch('/users/me', { displayName: 'Someone' }));

    expect((await readFeed(monban, cursor)).facts).toEqual([]);
  });

  it('misses nothing that commits out of order, and a long transaction delays no other', async () => {
    const [verifier, slow, quick] = [follow(monban), await monban.signUp(), await monban.signUp()];
    const commit = await monban.db.hold(END_SESSION, slow.sessionId);
    let between;
    try {
      await succeeded(quick.post('/auth/logout'));
      expect(await verifier.refusal(quick.accessToken)).toBe(ENDED_SESSION);
      expect(await verifier.verdict(slow.accessToken)).toBe('ok');
      between = await readFeed(monban);
    } finally {
      await commit();
    }
    expect(await verifier.refusal(slow.accessToken)).toBe(ENDED_SESSION);
    expect(subjectsIn(await readFeed(monban, between.cursor))).toEqual([slow.sessionId]);
  });

  it('tells every follower on any instance of logouts that race', async () => {
    const other = Object.assign(await start({}, monban.db), { service: monban.service });
    const verifiers = [monban, other, other].map((server) => follow(server));
    const users = await inParallel(12, () => monban.signUp());
    await Promise.all(users.map((user) => succeeded(user.post('/auth/logout'))));

    for (const { refusal } of verifiers) {
      for (const user of users) expect(await refusal(user.accessToken)).toBe(ENDED_SESSION);
    }
  });

  it('starts over for a cursor from another database, from the future, or unreadable', async () => {
    const server = await equip(await start());
    // As after restoring a dump into a new cluster.
    await server.db.query(
      `INSERT INTO monban.revocations VALUES ('token', 'restored', '{}', 1e15, now())`,
    );
    const { cursor } = await readFeed(server);
    const future = `${cursor.split(':')[0]}:1:${10 ** 14}:`;

    for (const foreign of [(await readFeed(monban)).cursor, future, "x:1:2:'", 'nonsense']) {
      const round = await readFeed(server, foreign);
      expect([round.names[0], subjectsIn(round)]).toEqual(['reset', ['restored']]);
    }
    await server.signUp();
    expect((await readFeed(server, cursor)).names).toEqual(['keys', 'sync']);
  });

  it('sends a large backlog in pages', async () => {
    const server = await equip(await start());
    const [{ cursor }, user] = [await readFeed(server), await server.signUp()];
    await server.db.query(
      `SELECT monban.publish('grant', n::text, '{"ended": true}') FROM generate_series(1, 2500) n`,
    );
    await succeeded(user.post('/auth/logout'));

    for (const round of [await readFeed(server), await readFeed(server, cursor)]) {
      expect(round.names.filter((name) => name === 'facts')).toHaveLength(3);
      expect(new Set(subjectsIn(round)).size).toBe(2501);
    }
    expect(await follow(server).verdict(user.accessToken)).toBe(ENDED_SESSION);
  });
});

describe('old facts', () => {
  it('are purged, and purging sessions, grants and tokens adds none', async () => {
    const server = await equip(await start({ 'housekeeping.interval': 1 }));
    const [old, recent] = [await server.signUp(), await server.signUp()];
    await server.webApp.signIn(old, FOR_API);
    for (const user of [old, recent]) await succeeded(user.post('/auth/logout'));
    await server.db.query(`
      UPDATE monban.sessions SET ended_at = now() - interval '8 days' WHERE id = '${old.sessionId}';
      UPDATE monban.oidc_grants SET expires_at = now() - interval '61 minutes';
      UPDATE monban.oidc_records SET expires_at = now();
      UPDATE monban.revocations SET at = now() - CASE subject
        WHEN '${old.sessionId}' THEN interval '62 minutes' ELSE '59 minutes' END`);
    const left = `SELECT FROM monban.oidc_grants UNION SELECT FROM monban.oidc_records
      UNION SELECT FROM monban.sessions WHERE id = $1
      UNION SELECT FROM monban.revocations WHERE subject = $1::text`;
    await until(async () => (await server.db.query(left, old.sessionId)).length === 0);

    expect(subjectsIn(await readFeed(server))).toEqual([recent.sessionId]);
  });

  it('are dropped by a follower at the horizon, and once a reset is complete', () => {
    const replica = new Replica();
    const add = (subject, at) =>
      replica.apply({ name: 'facts', data: [{ kind: 'token', subject, state: {}, at }] });
    const sync = (horizon) => replica.apply({ name: 'sync', data: { horizon } });
    const held = () => [...replica.facts.values()].map(({ subject }) => subject);
    add('old', 100);
    add('recent', 300);
    sync(200);
    expect(held()).toEqual(['recent']);

    replica.apply({ name: 'reset' });
    add('restored', 300);
    expect(held()).toEqual(['recent']);
    sync(200);
    expect(held()).toEqual(['restored']);
  });
});

describe('following', () => {
  it("takes a client's own bearer token that is for no API", async () => {
    const machine = await register(monban, { ...MACHINE, audiences: [API] });
    const DPoP = oidc.getDPoPHandle(machine.config, await oidc.randomDPoPKeyPair());
    const ask = (token) =>
      outcome(monban.client().get('/oauth/revocations', { authorization: `Bearer ${token}` }));

    expect(await outcome(monban.client().get('/oauth/revocations'))).toBe('401 token_invalid');
    for (const token of [
      'nonsense',
      (await adminOf(monban)).accessToken,
      (await monban.webApp.signIn(await monban.signUp())).access_token,
      (await machine.credentials({ audience: API })).access_token,
      (await machine.credentials({}, { DPoP })).access_token,
    ]) {
      expect(await ask(token)).toBe('401 token_invalid');
    }
  });

  it.each([
    ['its token is revoked', (app, token) => app.revoke(token)],
    ['the client loses the grant', (app) => app.update({ grant_types: ['authorization_code'] })],
  ])('ends when %s', async (_, end) => {
    const grant_types = ['authorization_code', 'client_credentials'];
    const app = await register(monban, { grant_types });
    const { access_token: token } = await app.credentials();
    const feed = await openFeed(monban, undefined, token);
    await feed.round();
    await end(app, token);
    await untilEnd(feed);

    const again = monban.client().get('/oauth/revocations', { authorization: `Bearer ${token}` });
    expect(await outcome(again)).toBe('401 token_invalid');
  });

  it.each(PLATFORMS)('works under a basePath in a host on %s, which can stop', async (platform) => {
    const host = await equip(await startHost({ platform, settings: { basePath: '/id' } }));
    const [verifier, feed, user] = [follow(host), await openFeed(host), await host.signUp()];
    const authorization = `Bearer ${(await host.service.credentials()).access_token}`;
    const head = host.client().send('HEAD', '/oauth/revocations', undefined, { authorization });

    expect(await outcome(head)).toBe('200');
    expect(feed.headers).toMatchObject({
      'content-type': 'text/event-stream',
      'cache-control': 'no-store, no-transform',
      'x-accel-buffering': 'no',
      'x-content-type-options': 'nosniff',
    });
    expect(await verifier.verdict(user.accessToken)).toBe('ok');
    await succeeded(user.post('/auth/logout'));
    expect(await verifier.refusal(user.accessToken)).toBe(ENDED_SESSION);

    await host.app.close();
    host.app = undefined;
    await untilEnd(feed);
  });
});

import { jest } from '@jest/globals';
import { Log } from '../../src/log/index.js';
import {
  inParallel,
  METHODS,
  outcome,
  SECRET,
  succeeded,
  until,
  useServers,
} from '../support/index.js';
import {
  addEvents,
  allSealed,
  backUp,
  BY_HAND,
  count,
  forgery,
  insertion,
  loseId,
  problemOf,
  seal,
  sealsOf,
  verify,
} from './support.js';

describe.each(METHODS)('sealing in the background (%s)', (method) => {
  const start = useServers({ 'auth.method': method, 'audit.sealInterval': 1 });

  it('keeps one chain while two instances record, erase and seal at once', async () => {
    const first = await start();
    const servers = [first, await start({}, first.db)];
    const root = await first.admin();
    let isBusy = true;
    const writers = inParallel(4, async (index) => {
      while (isBusy) {
        const user = await servers[index % 2].signUp();
        await succeeded(user.post('/users/me/logout-all'));
        if (index < 2) await succeeded(root.delete(`/admin/users/${user.userId}`));
      }
    });
    await until(async () => {
      await Promise.all(servers.map(seal));
      expect(await problemOf(first)).toBeUndefined();
      return (await sealsOf(first)).length >= 15;
    }).finally(() => (isBusy = false));
    await writers;

    expect((await allSealed(first)).intact.events).toBe(await count(first, 'audit_events'));
  });

  it('lets users sign in while the chain is locked', async () => {
    const server = await start();
    const release = await server.db.hold(
      'LOCK monban.audit_chain, monban.audit_seals, monban.audit_tags',
    );
    const user = await server.signUp().finally(release);

    expect(await outcome(user.get('/users/me'))).toBe('200');
    expect((await allSealed(server)).intact.events).toBeGreaterThan(1);
  });
});

describe('a round of sealing', () => {
  const start = useServers(BY_HAND);

  it('takes a backlog a thousand events at a time, and then writes nothing', async () => {
    const server = await start();
    await seal(server);
    await addEvents(server, 2500);
    await seal(server);
    const head = 'SELECT xmin::text, xmax::text, head FROM monban.audit_chain';
    const before = await server.db.query(head);
    await seal(server);

    expect((await sealsOf(server)).slice(-3).map((each) => each.count)).toEqual([1000, 1000, 500]);
    expect(await server.db.query(head)).toEqual(before);
    expect(await verify(server)).toMatchObject({ fault: undefined, unsealed: { count: 0 } });
  });

  it('waits for an event that commits late with a lower id, but not for later writers', async () => {
    const server = await start();
    await seal(server);
    const commit = await server.db.hold(insertion());
    await addEvents(server, 3);
    await seal(server);
    const meanwhile = await verify(server);
    const commitLater = await server.db.hold(insertion());
    await commit();
    await seal(server);
    await commitLater();

    expect(meanwhile).toMatchObject({ fault: undefined, unsealed: { count: 3 } });
    expect((await sealsOf(server)).at(-1).count).toBe(4);
    expect(await verify(server)).toMatchObject({ fault: undefined, unsealed: { count: 1 } });
  });

  it('passes over an id lost to a rollback, and a transaction that records nothing', async () => {
    const server = await start();
    const release = await server.db.hold(`INSERT INTO monban.counters VALUES ('open', 1, now())`);
    await server.db.query(`BEGIN; ${insertion(2)}; ROLLBACK`);
    await addEvents(server);
    await seal(server).finally(release);

    expect(await verify(server)).toMatchObject({ fault: undefined, unsealed: { count: 0 } });
  });

  it('is left to the instance that holds the lock', async () => {
    const server = await start();
    const release = await server.db.hold(
      `SELECT pg_advisory_xact_lock(hashtextextended('monban:job:seal audit_events', 0))`,
    );
    await addEvents(server);
    await seal(server).finally(release);

    expect(await sealsOf(server)).toEqual([]);
  });

  it('does not follow an id that was never issued', async () => {
    const server = await start();
    await server.db.query(forgery(9e15));
    await seal(server);
    await addEvents(server);
    await seal(server);

    expect(await verify(server)).toMatchObject({
      fault: { problem: 'Event 9000000000000000 was inserted with an id never issued' },
      unsealed: { count: 1 },
    });
  });

  const LAST = '(SELECT max(number) FROM monban.audit_seals)';
  it.each([
    ['an event put into a gap', (gap) => forgery(gap), /^Event \d+ was inserted$/],
    [
      'the last seal removed with its tags',
      (gap) => `DELETE FROM monban.audit_seals WHERE number = ${LAST};
        DELETE FROM monban.audit_tags WHERE event_id > ${gap}`,
      /^Seal 2 was removed$/,
    ],
    ['every seal removed', () => 'TRUNCATE monban.audit_seals, monban.audit_tags', /^Seal 1 was/],
    ['the head removed', () => 'DELETE FROM monban.audit_chain', /head of the audit chain/],
    ['the head emptied', () => 'UPDATE monban.audit_chain SET head = NULL', /head of the audit/],
    ['the head changed', () => `UPDATE monban.audit_chain SET head = left(head, -9)`, /head of/],
  ])('leaves %s to be found, even after a restart', async (_, tampering, problem) => {
    const server = await start();
    await addEvents(server);
    await seal(server);
    const gap = await loseId(server);
    await addEvents(server);
    await seal(server);
    await server.db.query(tampering(gap));
    await server.restart();
    await addEvents(server);
    await seal(server);

    expect(await problemOf(server)).toMatch(problem);
  });

  it('goes on from the end that it knew when an older copy is put back', async () => {
    const server = await start();
    await addEvents(server);
    await seal(server);
    const restore = await backUp(server);
    await addEvents(server);
    await seal(server);
    await restore();
    await addEvents(server);
    await seal(server);

    expect(await problemOf(server)).toBe('Seal 2 was removed');
  });

  it('logs an error for a new event that is dated long before the last seal', async () => {
    const server = await start();
    const error = jest.spyOn(server.app.get(Log), 'error');
    await seal(server);
    await addEvents(server, 1, '5 minutes');
    const [firstId] = await addEvents(server, 1, '30 days');
    await seal(server);

    expect(error.mock.calls).toEqual([['A new audit event is back-dated', { firstId }]]);
  });

  it('stays verifiable when an instance that lacks the new secret deletes a user', async () => {
    const old = await start();
    const [user, root] = [await old.signUp(), await old.admin()];
    await seal(old);
    const secrets = { 'auth.secret': `${SECRET}, second`, 'auth.previousSecrets': [SECRET] };
    const renewed = await start(secrets, old.db);
    await succeeded(root.delete(`/admin/users/${user.userId}`));
    await seal(renewed);

    expect(await verify(renewed)).toMatchObject({ fault: undefined, unsealed: { count: 0 } });
  });

  it('outlives a secret, once a server has run with both', async () => {
    const server = await start();
    const user = await server.signUp();
    const secrets = [SECRET, `${SECRET}, second`, `${SECRET}, third`];
    for (const next of [1, 2]) {
      await addEvents(server);
      await server.restart({
        'auth.secret': secrets[next],
        'auth.previousSecrets': [secrets[next - 1]],
      });
      expect(await problemOf(server)).toBeUndefined();
      await server.restart({ 'auth.previousSecrets': [] });
    }
    await succeeded((await server.admin()).delete(`/admin/users/${user.userId}`));
    await seal(server);

    expect(new Set((await sealsOf(server)).map((each) => each.key_id)).size).toBe(3);
    expect(await verify(server)).toMatchObject({ fault: undefined, unsealed: { count: 0 } });
  });
});

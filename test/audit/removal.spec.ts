import { invite, useAdministration } from '../admin/support.js';
import { METHODS, newEmail, succeeded, until, useServers } from '../support/index.js';
import {
  addEvents,
  BY_HAND,
  count,
  forgery,
  loseId,
  problemOf,
  seal,
  sealsOf,
  verify,
} from './support.js';

describe.each(METHODS)('deleting a user whose events are sealed (%s)', (method) => {
  const monban = useAdministration({ ...BY_HAND, 'auth.method': method });
  const remove = ({ userId }) => succeeded(monban.root.delete(`/admin/users/${userId}`));

  it('keeps the log verifiable, its seals as logged, and no hash of what was erased', async () => {
    const [user, inviter] = [await monban.signUp(), await monban.signUp()];
    const edit = (fields) => succeeded(monban.root.patch(`/admin/users/${user.userId}`, fields));
    const { email } = await edit({ emailVerified: true });
    await monban.signIn(email, { deviceId: 'their-own-phone' });
    await succeeded(invite(inviter, email));
    await seal(monban);
    const seals = await sealsOf(monban);
    const traces = await monban.db.query(`
      SELECT tag, email_hash FROM monban.audit_events JOIN monban.audit_tags ON event_id = id
      WHERE email_hash IN (SELECT email_hash FROM monban.audit_events WHERE user_id = '${user.userId}')`);

    await edit({ email: newEmail() });
    expect(await problemOf(monban)).toBeUndefined();
    await remove(user);
    await seal(monban);

    expect(await verify(monban)).toMatchObject({ fault: undefined, unsealed: { count: 0 } });
    expect((await sealsOf(monban)).slice(0, seals.length)).toEqual(seals);
    expect(traces.length).toBeGreaterThan(2);
    const dump = await monban.db.dump();
    const erased = ['their-own-phone', ...traces.flatMap(Object.values)];
    expect(erased.filter((value) => dump.includes(value))).toEqual([]);
  });

  it('erases an event that was tampered with, which still shows as changed', async () => {
    const user = await monban.signUp();
    await seal(monban);
    const [{ id }] = await monban.events(user, 'login');
    await monban.db.query(`UPDATE monban.audit_events SET masked_ip = 'other' WHERE id = ${id}`);
    await remove(user);
    await seal(monban);

    expect(await monban.events(user, 'login')).toMatchObject([{ masked_ip: null }]);
    expect(await problemOf(monban)).toBe(`Event ${id} was changed`);
  });
});

describe('retention of sealed events', () => {
  const start = useServers(BY_HAND);
  const OLD = '400 days';
  const purge = (server) => server.restart({ 'housekeeping.interval': 1 });
  /** Resolves once a round of housekeeping has run from start to end. */
  async function purged(server) {
    for (const round of ['this', 'next']) {
      await server.db.query(`INSERT INTO monban.counters VALUES ('${round}', 1, now())`);
      await until(async () => (await count(server, 'counters')) === 0);
    }
  }
  /** Without the event of the first admin's creation, which would keep the first seal. */
  async function startEmpty() {
    const server = await start();
    await server.db.query('DELETE FROM monban.audit_events');
    return server;
  }

  it('removes events by their age, then the seals left empty, and stays verifiable', async () => {
    const server = await startEmpty();
    await addEvents(server, 2300, OLD);
    await addEvents(server, 2);
    await addEvents(server, 5, OLD);
    await seal(server);
    const logged = (await sealsOf(server)).map(({ number, mac }) => `${number}:${mac}`);
    await purge(server);
    await until(async () => {
      expect(await problemOf(server)).toBeUndefined();
      return (await count(server, 'audit_seals')) === 1;
    });

    expect((await verify(server)).intact).toEqual({ events: 2, seals: 1 });
    expect(await count(server, 'audit_tags')).toBe(307);
    expect(await problemOf(server, logged[2])).toBeUndefined();
    expect(await problemOf(server, logged[1])).toBeUndefined();
    expect(await problemOf(server, logged[0])).toMatch(/past retention/);

    await server.db.query(forgery(7));
    expect(await problemOf(server)).toBe('Event 7 was inserted before the oldest seal');
  });

  it.each([
    [
      'old events removed by hand',
      ({ old }) => `DELETE FROM monban.audit_events WHERE id = ${old};
        UPDATE monban.audit_tags SET fingerprint = tag WHERE event_id = ${old}`,
      /was removed/,
    ],
    [
      'the oldest seal removed with all that it covers',
      ({ old }) => `DELETE FROM monban.audit_events WHERE id <= ${old};
        DELETE FROM monban.audit_tags WHERE event_id <= ${old};
        DELETE FROM monban.audit_seals WHERE number = 1`,
      /Seal 1 was removed/,
    ],
    [
      'a thousand recent events made to look old',
      () =>
        `UPDATE monban.audit_events SET at = at - interval '3 years' WHERE at > now() - interval '1 day'`,
      /was changed/,
    ],
    ['an old event inserted', ({ gap }) => forgery(gap, OLD), /was inserted/],
  ])('does not cover for %s', async (_, tampering, problem) => {
    const server = await startEmpty();
    const gap = await loseId(server);
    const [old] = await addEvents(server, 1, OLD);
    await seal(server);
    await addEvents(server, 1000);
    const [expired] = await addEvents(server, 1, OLD);
    await seal(server);
    await server.db.query(tampering({ gap, old }));
    await purged(await purge(server));

    expect(await problemOf(server)).toMatch(problem);
    expect(await count(server, `audit_events WHERE id = ${expired}`)).toBe(0);
  });
});

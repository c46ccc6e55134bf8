import { AuditSeals1797764400000 } from '../../migrations/1797764400000-audit-seals.js';
import { SECRET, until } from '../support/index.js';
import { Workspace } from '../support/process.js';
import { addEvents, backUp, count, sealsOf } from './support.js';

describe('monban audit verify', () => {
  const workspace = new Workspace();
  let [db, env, logged, restore] = [];
  const verify = (args = [], more = {}) =>
    workspace.run(['audit', 'verify', ...args], { ...env, ...more });
  const sealsIn = ({ log }) => log.filter(({ msg }) => msg === 'Audit seal').map((l) => l.seal);

  beforeAll(async () => {
    db = await workspace.database();
    env = { DATABASE_URL: db.url, AUTH_SECRET: SECRET };
  });
  afterAll(() => workspace.dispose());

  it('does not migrate a database from before seals', async () => {
    await workspace.run(['migrate'], env);
    const migration = new AuditSeals1797764400000();
    await migration.down(db);
    await db.query('DELETE FROM monban.migrations WHERE name = $1', migration.name);
    await addEvents({ db }, 5, '30 days');

    expect(await verify()).toMatchObject({ code: 1, stderr: expect.stringMatching(/not migr/) });
  });

  it('passes beside a running server, which seals older events too and logs each seal', async () => {
    const server = await workspace.serve({ ...env, AUDIT_SEAL_INTERVAL: '1s' });
    await until(() => sealsIn(server).length > 0);
    const { code, stdout } = await verify(['--seal', sealsIn(server)[0]]);
    await server.stop();
    logged = sealsIn(server);

    expect(code).toBe(0);
    expect(stdout).toContain(`${await count({ db }, 'audit_events')} events under 1 seal`);
    expect(logged).toEqual((await sealsOf({ db })).map(({ number, mac }) => `${number}:${mac}`));
  });

  it('finds all sealed at a shutdown, counts what came since, and changes nothing', async () => {
    restore = await backUp({ db });
    const server = await workspace.serve({ ...env, AUDIT_SEAL_INTERVAL: '1h' });
    await server.signUp();
    await server.stop();
    logged = sealsIn(server);
    await addEvents({ db }, 2);
    const before = await db.dump();
    const { code, stdout } = await verify();

    expect(code).toBe(0);
    expect(stdout).toMatch(new RegExp(`Last seal: +${logged[0]}\n`));
    expect(stdout).toMatch(/Not sealed yet: +2 events, the oldest from 2\d{3}-/);
    expect(await db.dump()).toBe(before);
  });

  it('fails with the ids and times of the first range that was changed', async () => {
    await db.query(`UPDATE monban.audit_events SET user_agent = NULL WHERE id > 2`);
    const [{ last_id, first_at, last_at }] = await sealsOf({ db });
    const { code, stdout } = await verify();

    expect(code).toBe(1);
    expect(stdout).toContain('Event 3 was changed');
    expect(stdout).toMatch(new RegExp(`Ids: +1 to ${last_id}\n`));
    expect(stdout).toContain(`${first_at.toISOString()} to ${last_at.toISOString()}`);
  });

  it('notices a cut-off tail by a seal from the log, even once the chain has regrown', async () => {
    await restore();
    const cut = await verify(['--seal', logged[0]]);
    await addEvents({ db });
    await (await workspace.serve(env)).stop();
    const regrown = await verify(['--seal', logged[0]]);

    expect(cut).toMatchObject({ code: 1, stdout: expect.stringContaining('tail was cut off') });
    expect(regrown).toMatchObject({ code: 1, stdout: expect.stringContaining('sealed anew') });
  });

  it('names the setting for another secret, and takes the old one as a previous secret', async () => {
    const changed = { AUTH_SECRET: `${SECRET} either` };
    const alone = await verify([], changed);

    expect(alone).toMatchObject({ code: 1, stdout: expect.stringContaining('previousSecrets') });
    expect((await verify([], { ...changed, AUTH_PREVIOUS_SECRETS: SECRET })).code).toBe(0);
  });

  it('refuses a --seal that is not one', async () => {
    expect(await verify(['--seal', '12'])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('--seal must be'),
    });
  });
});

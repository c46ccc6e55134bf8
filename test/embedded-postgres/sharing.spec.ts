import { ask, serverPid, stoppedCleanly } from './database.js';
import { Sandbox } from './sandbox.js';

let box: Sandbox;
beforeEach(() => void (box = new Sandbox()));
afterEach(() => box.dispose());

describe('one dataDir, many holders', () => {
  it('gives processes that start at the same moment one server, until the last releases', async () => {
    const [last, ...others] = await Promise.all([
      box.start(),
      box.start(),
      box.start(),
      box.start(),
    ]);
    expect(others.map((app) => app.url)).toEqual([last.url, last.url, last.url]);

    await Promise.all(others.map((app) => app.end('release')));
    expect(await ask(last.url, 'SELECT 1')).toBe(1);

    await last.end('release');
    expect(stoppedCleanly(box.dataDir)).toBe(true);
  });

  it('counts each open in one process, and a repeated release once', async () => {
    const [first, second] = await Promise.all([box.open(), box.open()]);

    await first.release();
    await first.release();
    expect(await ask(first.url, 'SELECT 1')).toBe(1);

    await second.release();
    expect(stoppedCleanly(box.dataDir)).toBe(true);
  });

  it('serves whoever opens while the last holder is releasing', async () => {
    const leaving = await box.open();
    const [, arriving] = await Promise.all([leaving.release(), box.open()]);

    expect(await ask(arriving.url, 'SELECT 1')).toBe(1);
  });

  it('stops when all holders exit at once without releasing', async () => {
    const apps = await Promise.all([box.start(), box.start(), box.start()]);
    await Promise.all(apps.map((app) => app.end('exit')));

    expect(stoppedCleanly(box.dataDir)).toBe(true);
  });
});

describe('the end of a process', () => {
  it('is not held up by the database, which stops with it', async () => {
    await (await box.start()).end('return');

    expect(stoppedCleanly(box.dataDir)).toBe(true);
  });

  it('by Ctrl-C leaves the database up while the app drains', async () => {
    const app = await box.start();
    const pid = serverPid(box.dataDir);

    process.kill(-app.pid, 'SIGINT');
    expect(await app.nextLine()).toBe('draining');

    expect(await ask(app.url, 'SELECT 1')).toBe(1);
    expect(serverPid(box.dataDir)).toBe(pid);
  });
});

import { execFileSync, spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { ask, leaveNote, readNote } from './database.js';
import { Sandbox } from './sandbox.js';

let box: Sandbox;
beforeEach(() => void (box = new Sandbox()));
afterEach(() => box.dispose());

const isRoot = process.getuid?.() === 0;
const describeAsRoot = isRoot ? describe : describe.skip;

const modeOf = (path: string) => fs.statSync(path).mode & 0o777;
const clusterOwner = (dataDir: string) => {
  const { uid, gid } = fs.statSync(join(dataDir, 'postgres/data'));
  return { uid, gid };
};

/** Whoever runs the tests or, in place of root, a user that every system has. */
function ordinaryUser(): { uid?: number; gid?: number } {
  const id = (flag: string) => Number(execFileSync('id', [flag, 'daemon']));
  return isRoot ? { uid: id('-u'), gid: id('-g') } : {};
}

describe('an ordinary user', () => {
  it('starts from a read-only node_modules installed with --ignore-scripts', async () => {
    const from = box.install(box.root);
    execFileSync('chmod', ['-R', 'a-w,a+rX', join(box.root, 'node_modules')]);
    const dataDir = join(box.folder('work', 0o777), '.monban');

    const { url, notices } = await box.start({ from, dataDir, ...ordinaryUser() });

    expect(await ask(url, 'SHOW data_directory')).toBe(join(dataDir, 'postgres/data'));
    expect(modeOf(dataDir)).toBe(0o700);
    expect(notices).toEqual([]);
  });
});

describeAsRoot('root', () => {
  it('hands over the data alone, from a dataDir of mode 700 and under umask 077', async () => {
    const secret = join(box.folder('.monban', 0o700), 'secret');
    fs.writeFileSync(secret, 'hush', { mode: 0o644 });

    const { url } = await box.start({ umask: '077' });

    expect(await ask(url, 'SHOW data_directory')).toBe(join(box.dataDir, 'postgres/data'));
    const account = clusterOwner(box.dataDir);
    expect(account.uid).not.toBe(0);
    for (const file of [secret, join(box.dataDir, 'postgres/password')]) {
      expect(fs.statSync(file).uid).toBe(0);
      expect(`${spawnSync('cat', [file], { ...account, env: {} }).stderr}`).toMatch(
        /Permission denied/,
      );
    }
  });

  it('takes back data that root restored from a backup', async () => {
    const first = await box.open();
    await leaveNote(first.url);
    await first.release();
    const restored = join(box.root, 'restored');
    execFileSync('cp', ['-R', box.dataDir, restored]);

    expect(await readNote((await box.open(restored)).url)).toBe('kept');
  });

  it('leaves an ordinary user’s database usable by that user', async () => {
    const from = box.install(box.root);
    execFileSync('chmod', ['-R', 'a+rX', box.root]);
    const dataDir = join(box.folder('work', 0o777), '.monban');
    await (await box.start({ from, dataDir, ...ordinaryUser() })).end('release');

    const sudo = await box.start({ from, dataDir });
    await leaveNote(sudo.url);
    await sudo.end('release');

    expect(await readNote((await box.start({ from, dataDir, ...ordinaryUser() })).url)).toBe(
      'kept',
    );
  });
});

describeAsRoot('root, in a checkout that no other user can enter,', () => {
  let checkout: string;
  let dataDir: string;
  const placeOfData = () => fs.readlinkSync(join(dataDir, 'postgres'));
  beforeEach(() => {
    checkout = box.folder('home', 0o700);
    dataDir = join(checkout, '.monban');
  });

  it('keeps the data in a reachable place, says where, and loosens nothing', async () => {
    const options = { from: box.install(checkout), dataDir, umask: '077' };
    const apps = await Promise.all([box.start(options), box.start(options)]);
    await leaveNote(apps[0].url);
    await Promise.all(apps.map((app) => app.end('release')));

    const { url, notices } = await box.start(options);

    expect(await readNote(url)).toBe('kept');
    expect(notices).toEqual([expect.stringContaining(placeOfData())]);
    expect([modeOf(checkout), modeOf(dataDir)]).toEqual([0o700, 0o700]);
  });

  it('puts a durable database where nothing sweeps it away', async () => {
    const postgres = await box.open(dataDir, true);
    await postgres.release();
    fs.rmSync(placeOfData(), { recursive: true });

    expect(placeOfData()).toMatch(/^\/(var\/lib|opt|srv)\/monban-\w+$/);
  });

  it('gets a fresh database once dataDir is deleted', async () => {
    const first = await box.start({ dataDir });
    await leaveNote(first.url);
    await first.end('release');
    fs.rmSync(dataDir, { recursive: true });

    await expect(readNote((await box.start({ dataDir })).url)).rejects.toThrow(/does not exist/);
  });

  it('refuses a place that has vanished, or that another user has made again', async () => {
    await (await box.start({ dataDir })).end('release');

    fs.rmSync(placeOfData(), { recursive: true });
    await expect(box.open(dataDir)).rejects.toThrow(/is missing.*set DATABASE_URL/s);

    fs.mkdirSync(placeOfData());
    fs.chownSync(placeOfData(), ordinaryUser().uid!, 0);
    await expect(box.open(dataDir)).rejects.toThrow(/belongs to another user/);
  });
});

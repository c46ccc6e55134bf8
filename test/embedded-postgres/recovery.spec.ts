import * as fs from 'node:fs';
import { join } from 'node:path';
import { ask, leaveNote, lockFile, readNote, serverPid, stoppedCleanly } from './database.js';
import { eventually, Sandbox } from './sandbox.js';

let box: Sandbox;
beforeEach(() => void (box = new Sandbox()));
afterEach(() => box.dispose());

async function killAppAndServer(): Promise<void> {
  const app = await box.start();
  await leaveNote(app.url);
  await app.kill();
  process.kill(serverPid(box.dataDir), 'SIGKILL');
  await eventually(() => box.processes('cluster_name=').length === 0);
}

describe('after kill -9, the next start', () => {
  it('adopts the server left running, and stops it without waiting for the dead holder', async () => {
    await (await box.start()).kill();
    const pid = serverPid(box.dataDir);

    const postgres = await box.open();
    expect(serverPid(box.dataDir)).toBe(pid);

    await postgres.release();
    expect(stoppedCleanly(box.dataDir)).toBe(true);
  });

  it('recovers the data when only the lock file is left', async () => {
    await killAppAndServer();

    expect(await readNote((await box.open()).url)).toBe('kept');
  });

  it('is not fooled when another process has the old pids, and leaves it alone', async () => {
    await killAppAndServer();
    const file = lockFile(box.dataDir);
    const { uid, gid } = fs.statSync(file);
    const stranger = box.spawn('sleep', ['60'], process.getuid?.() === 0 ? { uid, gid } : {});
    fs.writeFileSync(file, fs.readFileSync(file, 'utf8').replace(/^\d+/, `${stranger.pid}`));
    const holders = join(box.dataDir, 'postgres/holders');
    for (const name of fs.readdirSync(holders)) {
      fs.renameSync(join(holders, name), join(holders, `${stranger.pid}_earlier_claim`));
    }

    const postgres = await box.open();
    expect(await readNote(postgres.url)).toBe('kept');
    await postgres.release();

    expect(stoppedCleanly(box.dataDir)).toBe(true);
    expect(stranger.signalCode).toBeNull();
  });

  it.each([
    ['killed too', (pid: number) => -pid],
    ['left running', (pid: number) => pid],
  ])('begins again when it came in the middle of initdb, and initdb was %s', async (_, target) => {
    const home = join(box.dataDir, 'postgres');
    const app = box.launch();
    await eventually(() => box.processes('initdb').length > 0);
    process.kill(target(app.pid), 'SIGKILL');
    expect(fs.existsSync(join(home, 'data'))).toBe(false);

    expect(await ask((await box.open()).url, 'SELECT 1')).toBe(1);
    expect(fs.readdirSync(home).filter((name) => name.startsWith('staging'))).toEqual([]);
  });
});

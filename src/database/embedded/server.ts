import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, existsSync, openSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { accountFor, isRoot, runAs } from './account.js';
import { program, usableBinaries } from './binaries.js';
import { createCluster, type Installation } from './cluster.js';
import { StartError } from './errors.js';
import { writePrivate } from './files.js';
import { admit, type Home } from './home.js';
import { choosePort, HOST } from './port.js';
import { findPostmaster, nameTag, removeStaleLockFile } from './postmaster.js';
import { until } from './wait.js';

/** Someone took the port after we chose it, or a killed run's processes have not all gone yet. */
const PASSING_FAILURE = /could not bind|is still in use|lock file .* already exists/;
const ATTEMPTS = 25;
const RETRY_MS = 200;

/** Returns the port of a server that accepts connections. The caller holds the lock. */
export async function ensureRunning(home: Home, durable: boolean): Promise<number> {
  for (let attempt = 1; ; attempt++) {
    const port = (await runningPort(home)) ?? (await start(await install(home, durable)));
    if (port) return port;

    const log = readFileSync(home.log, 'utf8').trim();
    if (attempt === ATTEMPTS || !PASSING_FAILURE.test(log)) {
      throw new StartError(
        `the server exited, saying:\n${log.split('\n').slice(-8).join('\n')}`,
        `Correct what it reports (the full log is ${home.log})`,
      );
    }
    await sleep(RETRY_MS);
  }
}

/** A killed run may have left the server starting or stopping, so this waits to see which. */
async function runningPort(home: Home): Promise<number | undefined> {
  await waitFor(home, () => findPostmaster(home)?.ready !== false);
  return findPostmaster(home)?.port;
}

async function install(home: Home, durable: boolean): Promise<Installation> {
  const account = isRoot() ? accountFor(home.cluster) : undefined;
  if (account) admit(account, home);

  const installation = { home, account, durable, binaries: await usableBinaries(home, account) };
  if (!existsSync(home.cluster)) await createCluster(installation);
  return installation;
}

/** Returns nothing if the server exits instead of becoming ready. */
async function start({ home, binaries, account, durable }: Installation) {
  const settings = [
    nameTag(home),
    `listen_addresses=${HOST}`,
    `port=${await choosePort(home)}`,
    'unix_socket_directories=',
    'max_connections=200',
    `fsync=${durable ? 'on' : 'off'}`,
  ];
  removeStaleLockFile(home);
  writePrivate(home.log, '');

  const log = openSync(home.log, 'a');
  const server = spawn(
    program(binaries, 'postgres'),
    ['-D', home.cluster, ...settings.flatMap((setting) => ['-c', setting])],
    // Detached, so Ctrl-C reaches the app alone, which still needs the database to drain.
    { ...runAs(account), detached: true, stdio: ['ignore', log, log] },
  );
  closeSync(log);
  server.unref();
  await once(server, 'spawn');

  const hasExited = () => server.exitCode !== null || server.signalCode !== null;
  await waitFor(home, () => hasExited() || findPostmaster(home)?.ready === true);
  return hasExited() ? undefined : findPostmaster(home)?.port;
}

async function waitFor(home: Home, done: () => boolean): Promise<void> {
  if (await until(done)) return;
  throw new StartError('the server is not accepting connections.', `Find out why in ${home.log}`);
}

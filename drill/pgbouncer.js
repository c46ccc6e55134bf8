import { once } from 'node:events';
import { chownSync, existsSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { delimiter, join } from 'node:path';
import { isRoot, unprivilegedAccount } from '../dist/src/database/embedded/account.js';
import { until } from './until.js';
import { launch, workspace } from './workspace.js';

export const PGBOUNCER = [...process.env.PATH.split(delimiter), '/usr/sbin']
  .map((folder) => join(folder, 'pgbouncer'))
  .find((path) => existsSync(path));

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** PgBouncer in transaction mode, with few enough connections that every one is shared. */
export async function startPgBouncer(databaseUrl) {
  const database = new URL(databaseUrl);
  const port = await freePort();
  // It refuses to run as root.
  const account = isRoot() ? unprivilegedAccount() : undefined;
  const write = (name, text) => {
    const path = join(workspace, `${port}-${name}`);
    writeFileSync(path, text, { mode: 0o600 });
    if (account) chownSync(path, account.uid, account.gid);
    return path;
  };

  const users = write('users.txt', `"${database.username}" "${database.password}"\n`);
  const settings = [
    '[databases]',
    `* = host=127.0.0.1 port=${database.port}`,
    '[pgbouncer]',
    'listen_addr = 127.0.0.1',
    `listen_port = ${port}`,
    'unix_socket_dir =',
    'auth_type = scram-sha-256',
    `auth_file = ${users}`,
    'pool_mode = transaction',
    'default_pool_size = 5',
    'server_round_robin = 1',
    'server_login_retry = 1',
  ];
  const child = launch(PGBOUNCER, [write('pgbouncer.ini', `${settings.join('\n')}\n`)], account);
  await until('PgBouncer to start', () => {
    if (child.exitCode !== null) throw new Error(`PgBouncer stopped:\n${child.output}`);
    return child.output.includes('process up');
  });
  return {
    url: Object.assign(database, { port }).href,
    stop: () => (child.kill('SIGKILL'), child.ended),
  };
}

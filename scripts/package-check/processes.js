import assert from 'node:assert/strict';
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { promisify } from 'node:util';
import { envNameOf, SETTING_NAMES } from '../../dist/src/config/index.js';

/** Only so that a process that never ends fails the check, and does not hang it. */
const TIMEOUT_MS = 15 * 60_000;

const SETTINGS = new Set(['NODE_ENV', 'MONBAN_CONFIG', ...SETTING_NAMES.map(envNameOf)]);
const FROM_THIS_RUN =
  /^(npm_(package|lifecycle|command|config_(local_prefix|loglevel))|GIT_|NODE_TEST)/;

/** As in a user's shell: none of Monban's settings, and nothing of this checkout's on the path. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !SETTINGS.has(name) && !FROM_THIS_RUN.test(name)),
);
env.PATH = env.PATH.split(':')
  .filter((folder) => !folder.endsWith('node_modules/.bin'))
  .join(':');

/** Resolves to the standard output of a command that succeeds. */
export const run = (cwd, command, ...args) =>
  promisify(execFile)(command, args, { cwd, env, timeout: TIMEOUT_MS }).then(
    ({ stdout }) => stdout,
    ({ message, stdout }) => assert.fail(`${message}\n${stdout}`),
  );

/** Runs `use` with a server's address and all that it has printed, and then stops the server. */
export async function withServer(cwd, [command, ...args], settings, use) {
  const options = { cwd, env: { ...env, PORT: '0', ...settings }, timeout: TIMEOUT_MS };
  const server = spawn(command, args, options);
  const ended = once(server, 'close');
  let output = '';
  try {
    const url = await new Promise((resolve, reject) => {
      const read = (text) => {
        output += text;
        const address = /listening on (\S+)\n/.exec(output)?.[1];
        if (address) resolve(address);
      };
      for (const stream of [server.stdout, server.stderr]) stream.on('data', read);
      ended.then(() => reject(new Error(`The server did not start:\n${output}`)), reject);
    });
    await use(url, output);
  } finally {
    server.kill();
    await ended;
  }
}

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { openEmbeddedPostgres } from '../../src/database/embedded/index.js';
import { Client, newEmail, PASSWORD } from './client.js';
import { createDatabase } from './database.js';
import { succeeded, until } from './outcomes.js';

const MAIN = fileURLToPath(new URL('../../dist/src/cli/main.js', import.meta.url));

/** A free port, and cheap hashing. Nothing else of the test run's environment is passed on. */
const BASE_ENV = { PATH: process.env.PATH, PORT: '0', AUTH_PASSWORD_COST: '4' };

/** The built `monban` command in a process of its own. */
class MonbanProcess {
  stdout = '';
  stderr = '';
  url;
  child;
  /** Resolves to `{ code, stdout, stderr }` once all output is in. */
  ended;

  constructor(args, cwd, env, input = '') {
    this.child = spawn(process.execPath, [MAIN, ...args], { cwd, env: { ...BASE_ENV, ...env } });
    for (const stream of ['stdout', 'stderr']) {
      this.child[stream].setEncoding('utf8').on('data', (text) => (this[stream] += text));
    }
    this.child.stdin.end(input);
    this.ended = once(this.child, 'close').then(([code]) => {
      return { code, stdout: this.stdout, stderr: this.stderr };
    });
  }

  /** The structured lines of standard output so far. */
  get log() {
    const lines = this.stdout.split('\n').slice(0, -1);
    return lines.filter((line) => line.startsWith('{')).map((line) => JSON.parse(line));
  }

  async listening() {
    this.url = await until(() => {
      if (this.child.exitCode !== null) throw new Error(`Monban did not start: ${this.stderr}`);
      return /listening on (\S+)\n/.exec(this.stdout)?.[1];
    });
    return this;
  }

  stop(signal = 'SIGTERM') {
    this.child.kill(signal);
    return this.ended;
  }

  client(headers?) {
    return new Client(this.url, headers);
  }

  async signUp(headers?) {
    const client = this.client(headers);
    await succeeded(client.post('/auth/signup', { email: newEmail(), password: PASSWORD }));
    return client;
  }
}

/** An empty working folder, and the processes and databases that a test starts from it. */
export class Workspace {
  root = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'monban-process-')));
  processes = [];
  databases = [];

  constructor() {
    // Under root, PostgreSQL runs as another user, who must be able to reach its data.
    fs.chmodSync(this.root, 0o755);
  }

  /** The pid of the embedded PostgreSQL, unless it has shut down. */
  get postgresPid() {
    const file = join(this.root, '.monban/postgres/data/postmaster.pid');
    return fs.existsSync(file) ? parseInt(fs.readFileSync(file, 'utf8')) : undefined;
  }

  write(name, content) {
    fs.writeFileSync(join(this.root, name), content);
    return join(this.root, name);
  }

  async database() {
    const db = await createDatabase();
    this.databases.push(db);
    return db;
  }

  spawn(args, env = {}, input?) {
    this.processes.push(new MonbanProcess(args, this.root, env, input));
    return this.processes.at(-1);
  }

  run(args, env?, input?) {
    return this.spawn(args, env, input).ended;
  }

  serve(env?) {
    return this.spawn(['serve'], env).listening();
  }

  async dispose() {
    await Promise.all(this.processes.map((monban) => monban.stop('SIGKILL')));
    if (this.postgresPid) {
      // The last holder to let go stops the server.
      const postgres = await openEmbeddedPostgres({ dataDir: join(this.root, '.monban') });
      await postgres.release();
    }
    await Promise.all(this.databases.map((db) => db.drop()));
    fs.rmSync(this.root, { recursive: true });
  }
}

/** The admin's credentials as a first start prints them. */
export const printedAdmin = ({ stdout }) =>
  /Admin email: +(\S+)\n +Admin password: (.+)\n/.exec(stdout)?.slice(1);

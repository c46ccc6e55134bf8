import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import pg from 'pg';
import { openEmbeddedPostgres } from '../dist/src/database/embedded/index.js';
import { inspectProcess } from '../dist/src/database/embedded/processes.js';
import { until } from './until.js';
import { dataDir } from './workspace.js';

/** One database on the drill's PostgreSQL, which has fsync on and stops when the drill exits. */
export class Postgres {
  constructor(url) {
    this.url = url;
  }

  static async create(name) {
    const { url } = await openEmbeddedPostgres({ dataDir });
    await new Postgres(url).query(`CREATE DATABASE ${name}`);
    return new Postgres(Object.assign(new URL(url), { pathname: name }).href);
  }

  /** Goes straight to the server, past the relay and PgBouncer. */
  async query(text, ...values) {
    const client = new pg.Client(this.url).on('error', () => {});
    await client.connect();
    return (await client.query(text, values).finally(() => client.end())).rows;
  }

  /** Kills the server and its processes at once, so whatever was only in their memory is gone. */
  async crash() {
    const lockFile = readFileSync(join(dataDir, 'postgres/data/postmaster.pid'), 'utf8');
    const workers = await this.query(
      'SELECT pid FROM pg_stat_activity WHERE pid <> pg_backend_pid()',
    );
    const pids = [parseInt(lockFile), ...workers.map(({ pid }) => pid)];
    for (const pid of pids) {
      try {
        process.kill(pid, 'SIGKILL');
      } catch (error) {
        if (error.code !== 'ESRCH') throw error;
      }
    }
    await until('PostgreSQL to die', () => !pids.some((pid) => inspectProcess(pid)));
  }

  async restart() {
    const { url } = await openEmbeddedPostgres({ dataDir });
    if (new URL(url).port !== new URL(this.url).port) {
      throw new Error('Another program took the port of PostgreSQL while it was down');
    }
  }
}

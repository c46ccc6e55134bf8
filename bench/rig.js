import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pg from 'pg';
import { openEmbeddedPostgres } from '../dist/src/database/embedded/index.js';
import { setPinned, startServer } from './processes.js';

/** As for a small production server. The default of 128 MB is less than the large database's indexes. */
const SHARED_BUFFERS = '2GB';

export async function query(databaseUrl, text, values) {
  const client = new pg.Client(databaseUrl);
  await client.connect();
  return client.query(text, values).finally(() => client.end());
}

/** One PostgreSQL with fsync on, and the servers of the part that is running. */
export class Rig {
  #servers = [];
  #databases = 0;

  static async open() {
    const dir = mkdtempSync(join(tmpdir(), 'monban-bench-'));
    const unsized = await openEmbeddedPostgres({ dataDir: dir });
    await query(unsized.url, `ALTER SYSTEM SET shared_buffers = '${SHARED_BUFFERS}'`);
    await unsized.release();
    return new Rig(dir, await openEmbeddedPostgres({ dataDir: dir }));
  }

  constructor(dir, postgres) {
    this.dir = dir;
    this.postgres = postgres;
  }

  /** The address of a new database: empty, or a copy of one that nobody is connected to. */
  async createDatabase(originalUrl) {
    const name = `bench_${++this.#databases}`;
    const template = originalUrl ? new URL(originalUrl).pathname.slice(1) : 'template0';
    await query(this.postgres.url, `CREATE DATABASE ${name} TEMPLATE ${template}`);
    return Object.assign(new URL(this.postgres.url), { pathname: name }).href;
  }

  async start(args, options) {
    const server = await startServer(args, { cwd: this.dir, ...options });
    this.#servers.push(server);
    return server;
  }

  /** Moves the load and PostgreSQL off the servers' core, until the part ends. */
  async pin(isPinned = true) {
    const { rows } = await query(
      this.postgres.url,
      `SELECT split_part(pg_read_file('postmaster.pid'), E'\\n', 1)::integer AS pid
       UNION ALL SELECT pid FROM pg_stat_activity`,
    );
    setPinned([process.pid, ...rows.map(({ pid }) => pid)], isPinned);
  }

  async endPart() {
    await this.#stopServers();
    await this.pin(false);
  }

  async close() {
    await this.#stopServers();
    await this.postgres.release();
    rmSync(this.dir, { recursive: true });
  }

  #stopServers() {
    return Promise.all(this.#servers.splice(0).map((server) => server.stop()));
  }
}

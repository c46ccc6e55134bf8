import { loadConfig } from '../config/index.js';
import { Database } from '../database/index.js';
import { announce, Log } from '../log/index.js';

export async function migrate(): Promise<void> {
  const config = loadConfig();
  const db = await Database.open(config, new Log(config));
  await db.onApplicationShutdown();
  announce(...db.applied.map((name) => `Applied ${name}`), 'The database is up to date.');
}

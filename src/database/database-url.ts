import type { MonbanConfig } from '../config/index.js';
import { announce } from '../log/index.js';
import { openEmbeddedPostgres } from './embedded/index.js';

export interface DatabaseAddress {
  url: string;
  release(): Promise<void>;
}

/** The configured database, or else the embedded one, started if it is not running. */
export async function locateDatabase({
  database,
  dataDir,
}: MonbanConfig): Promise<DatabaseAddress> {
  if (database.url) return { url: database.url, release: () => Promise.resolve() };
  return openEmbeddedPostgres({ dataDir, notify: announce });
}

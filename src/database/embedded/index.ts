import { resolve } from 'node:path';
import { readPassword, SUPERUSER } from './cluster.js';
import { explain } from './errors.js';
import { Hold } from './hold.js';
import { locateHome } from './home.js';
import { HOST } from './port.js';
import { ensureRunning } from './server.js';

export interface EmbeddedPostgresOptions {
  /** Created if missing. Everyone who opens the same folder shares one server. */
  dataDir: string;
  /** Told what the operator should know, such as that the data lives outside `dataDir`. */
  notify?: (message: string) => void;
  /** `false` turns fsync off, for throwaway databases. Whoever starts the server decides. */
  durable?: boolean;
}

export interface EmbeddedPostgres {
  /** The connection string, password included: keep it out of logs. */
  url: string;
  /** Stops the server unless someone else still holds it. Exiting the process does the same. */
  release(): Promise<void>;
}

/**
 * Starts the PostgreSQL server of `dataDir`, or joins it if it is running.
 *
 * @example
 * const postgres = await openEmbeddedPostgres({ dataDir: '.monban' });
 * const pool = new pg.Pool({ connectionString: postgres.url });
 * // ...
 * await pool.end();
 * await postgres.release();
 */
export async function openEmbeddedPostgres({
  dataDir,
  notify,
  durable = true,
}: EmbeddedPostgresOptions): Promise<EmbeddedPostgres> {
  let hold: Hold | undefined;
  try {
    const home = locateHome(resolve(dataDir), durable);
    if (home.relocated) {
      notify?.(
        `The embedded PostgreSQL keeps its data in ${home.path}, where its user can reach it. ` +
          `Back up or delete that folder together with ${home.dataDir}.`,
      );
    }

    hold = new Hold(home);
    const port = await hold.take(() => ensureRunning(home, durable));
    return {
      url: `postgres://${SUPERUSER}:${readPassword(home)}@${HOST}:${port}/postgres`,
      release: hold.release,
    };
  } catch (error) {
    // The reason the start failed matters more than a failure to tidy up after it.
    await hold?.release().catch(() => undefined);
    throw explain(error, resolve(dataDir));
  }
}
